import type { ReactNode } from "react";
import { FinishSignUp } from "@/components/accounts/finish-sign-up";

export default function FinishSignUpPage(): ReactNode {
  return <FinishSignUp />;
}
