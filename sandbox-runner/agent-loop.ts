import type { AssistantMessage, Message, ToolCall, ToolMessage } from "@/lib/runner/messages";

/** All that the loop can do. After a "stop" it must ask for nothing more. */
export interface Host {
  transcript(): Promise<Message[] | "stop">;
  modelStep(messages: Message[]): Promise<AssistantMessage | "stop">;
  callTool(call: ToolCall): Promise<ToolMessage | "stop">;
  finish(): Promise<void>;
}

/** The next move follows from the steps alone, so starting a run and resuming one are the same thing. */
export async function runAgentLoop(host: Host): Promise<void> {
  const messages = await host.transcript();
  if (messages === "stop") return;

  for (;;) {
    for (const call of unansweredCalls(messages)) {
      const result = await host.callTool(call);
      if (result === "stop") return;
      messages.push(result);
    }
    const last = messages.at(-1);
    if (last?.role === "assistant") return host.finish();

    const reply = await host.modelStep(messages);
    if (reply === "stop") return;
    messages.push(reply);
  }
}

function unansweredCalls(messages: Message[]): ToolCall[] {
  const index = messages.findLastIndex((message) => message.role === "assistant");
  const reply = messages[index];
  if (reply?.role !== "assistant") return [];
  const answered = new Set(messages.slice(index).flatMap((message) => (message.role === "tool" ? message.callId : [])));
  return reply.toolCalls.filter((call) => !answered.has(call.id));
}
