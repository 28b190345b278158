import type { AssistantMessage, Message, ToolCall, ToolMessage } from "@/lib/runner/messages";

/**
 * What one run offers to the agent loop. Calls come one at a time, and none follows a "stop" or an error. Their
 * arguments come from the runner: well-formed, but not necessarily what the host stored or the model said.
 */
export interface RunHost {
  /** The stored steps. Asked for once, first. */
  transcript(): Promise<Message[]>;
  modelStep(messages: Message[]): Promise<AssistantMessage | "stop">;
  /** Gets every call, including one to a tool that does not exist. */
  callTool(call: ToolCall): Promise<ToolMessage | "stop">;
}
