import type { ReactNode } from "react";
import { ApiKeySettings } from "@/components/settings/api-key-settings";

export default function ApiKeysPage(): ReactNode {
  return <ApiKeySettings />;
}
