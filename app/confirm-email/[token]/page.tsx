import type { ReactNode } from "react";
import { ConfirmEmail } from "@/components/accounts/confirm-email";

export default function ConfirmEmailPage(): ReactNode {
  return <ConfirmEmail />;
}
