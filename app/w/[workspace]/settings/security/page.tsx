import type { ReactNode } from "react";
import { SecuritySettings } from "@/components/settings/security/security-settings";

export default function SecurityPage(): ReactNode {
  return <SecuritySettings />;
}
