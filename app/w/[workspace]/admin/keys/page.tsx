import type { ReactNode } from "react";
import { AdminKeys } from "@/components/keys/admin-keys";

export default function AdminKeysPage(): ReactNode {
  return <AdminKeys />;
}
