import type { IncomingMessage } from "node:http";
import { type BearerView, describeAgentKey } from "../access/agent-keys/read-agent-keys";

/** An agent key is no actor, so every other door takes its bearer for anonymous. This one reads the key itself. */
export function handleAgentKey({ headers: { authorization = "" } }: IncomingMessage): Promise<BearerView> {
  return describeAgentKey(authorization.replace(/^Bearer +/i, ""));
}
