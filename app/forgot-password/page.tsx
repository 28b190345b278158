import type { ReactNode } from "react";
import { ForgotPasswordForm } from "@/components/accounts/forgot-password-form";

export default function ForgotPasswordPage(): ReactNode {
  return <ForgotPasswordForm />;
}
