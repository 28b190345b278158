import type { ReactNode } from "react";
import { AdminMembers } from "@/components/members/admin-members";

export default function AdminMembersPage(): ReactNode {
  return <AdminMembers />;
}
