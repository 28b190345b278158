import type { ReactNode } from "react";
import { UsagePage } from "@/components/admin/usage/usage-page";

export default function Usage(): ReactNode {
  return <UsagePage />;
}
