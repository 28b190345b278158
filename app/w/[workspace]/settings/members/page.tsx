import type { ReactNode } from "react";
import { MembersSettings } from "@/components/settings/members-settings";

export default function MembersPage(): ReactNode {
  return <MembersSettings />;
}
