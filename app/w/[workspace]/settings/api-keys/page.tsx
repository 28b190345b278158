import type { ReactNode } from "react";
import { OwnAgentKeys } from "@/components/keys/own-agent-keys";
import { OwnApiKeys } from "@/components/keys/own-api-keys";

export default function ApiKeysPage(): ReactNode {
  return (
    <>
      <OwnApiKeys />
      <OwnAgentKeys />
    </>
  );
}
