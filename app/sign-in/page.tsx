import type { ReactNode } from "react";
import { SignInForm } from "@/components/accounts/sign-in-form";

export default function SignInPage(): ReactNode {
  return <SignInForm />;
}
