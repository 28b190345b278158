import type { AssistantMessage, Message, ToolSpec } from "@/lib/runner/messages";

export interface ModelRequest {
  instructions: string;
  messages: Message[];
  tools: ToolSpec[];
  signal: AbortSignal;
  /** Called with each new piece of the reply's text, as it arrives. */
  onText: (delta: string) => void;
  /** Called before a step rejects, if it was stopped or broke off when the provider may already charge for it. */
  onUnfinished?: (usage: ModelReply["usage"]) => void;
}

export interface ModelReply {
  message: AssistantMessage;
  usage: { inputTokens: number; outputTokens: number };
}

/** One step of a model, be it a provider's or the built-in analyst. It proposes tool calls and never runs them. */
export type ChatModel = (request: ModelRequest) => Promise<ModelReply>;
