import type { Client } from "@modelcontextprotocol/client";
import { type HostTool, replySchemas } from "@/lib/runner/protocol";
import type { Host } from "./agent-loop";

/** The longest that a timer can be. MCP's default is a minute, a model can take many, and deadlines are the host's. */
const TIMEOUT_MS = 2 ** 31 - 1;

/** The host, as seen by the one execution that holds this ticket. */
export function remoteHost(client: Client, ticket: string): Host {
  async function ask(name: HostTool, input: object = {}): Promise<unknown> {
    const result = await client.request(
      { method: "tools/call", params: { name, arguments: { ticket, ...input } } },
      { timeout: TIMEOUT_MS },
    );
    return result.structuredContent;
  }

  return {
    transcript: async () => replySchemas.transcript.parse(await ask("transcript")).reply,
    modelStep: async (messages) => replySchemas.model_step.parse(await ask("model_step", { messages })).reply,
    callTool: async (call) => replySchemas.call_tool.parse(await ask("call_tool", { call })).reply,
    async finish() {
      await ask("finish");
    },
  };
}
