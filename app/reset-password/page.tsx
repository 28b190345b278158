import type { ReactNode } from "react";
import { ResetPasswordForm } from "@/components/accounts/reset-password-form";

export default function ResetPasswordPage(): ReactNode {
  return <ResetPasswordForm />;
}
