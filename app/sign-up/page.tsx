import type { ReactNode } from "react";
import { SignUpForm } from "@/components/accounts/sign-up-form";

export default function SignUpPage(): ReactNode {
  return <SignUpForm />;
}
