import type { ReactNode } from "react";
import { InviteForm } from "@/components/accounts/invite-form";

export default function InvitePage(): ReactNode {
  return <InviteForm />;
}
