import type { AssistantContent, JSONValue, ModelMessage, ToolResultPart } from "ai";
import type { AssistantMessage, Message, ToolCall, ToolOutcome } from "@/lib/runner/messages";
import { metadataKeys, type ProviderSettings } from "./connect-provider";
import { isObject } from "./portable-schema";
import { providerStateSchema, sourceOf, type StatePart } from "./provider-state";

const NOT_RUN: ToolOutcome = { ok: false, error: { code: "not_run", message: "This call was never run." } };

/** A run's steps as providers want them: no empty message, and each call's result straight after its reply. */
export function toPrompt(messages: Message[], settings: ProviderSettings): ModelMessage[] {
  return messages.flatMap((message, index): ModelMessage[] => {
    if (message.role === "tool") return [];
    if (message.role === "user") return message.text ? [{ role: "user", content: message.text }] : [];
    if (message.toolCalls.length === 0 && !message.text.trim()) return [];

    const reply: ModelMessage = { role: "assistant", content: replyContent(message, settings) };
    if (message.toolCalls.length === 0) return [reply];
    const later = messages.slice(index).filter((step) => step.role === "tool");
    const results = message.toolCalls.map((call) =>
      resultPart(call, later.find((step) => step.callId === call.id)?.outcome ?? NOT_RUN),
    );
    return [reply, { role: "tool", content: results }];
  });
}

function replyContent(message: AssistantMessage, settings: ProviderSettings): AssistantContent {
  const content: Exclude<AssistantContent, string> = [];
  let offset = 0;
  for (const part of partsOf(message, settings)) {
    const providerOptions = part.metadata && { [metadataKeys[settings.kind]]: part.metadata };
    if (part.type === "reasoning") {
      content.push({ type: "reasoning", text: part.text, providerOptions });
    } else if (part.type === "text") {
      const text = message.text.slice(offset, (offset += part.length));
      if (text.trim()) content.push({ type: "text", text, providerOptions });
    } else {
      for (const call of message.toolCalls.filter(({ id }) => id === part.id)) {
        // Providers refuse a history that holds the malformed arguments which their own model wrote.
        const input = isObject(call.arguments) ? call.arguments : {};
        content.push({ type: "tool-call", toolCallId: call.id, toolName: sendableName(call), input, providerOptions });
      }
    }
  }
  return content;
}

/** The stored order, if it is this model's and still describes the message. Otherwise the text, then the calls. */
function partsOf(message: AssistantMessage, settings: ProviderSettings): StatePart[] {
  const state = providerStateSchema.safeParse(message.providerState).data;
  if (state?.source === sourceOf(settings)) {
    const length = state.parts.reduce((sum, part) => sum + (part.type === "text" ? part.length : 0), 0);
    const ids = state.parts.flatMap((part) => (part.type === "tool-call" ? part.id : []));
    if (length === message.text.length && ids.join() === message.toolCalls.map(({ id }) => id).join())
      return state.parts;
  }
  return [
    { type: "text", length: message.text.length },
    ...message.toolCalls.map(({ id }): StatePart => ({ type: "tool-call", id })),
  ];
}

function resultPart(call: ToolCall, outcome: ToolOutcome): ToolResultPart {
  return {
    type: "tool-result",
    toolCallId: call.id,
    toolName: sendableName(call),
    output: outcome.ok
      ? {
          type: "json",
          value: (outcome.notes
            ? { result: outcome.output, notes: outcome.notes }
            : (outcome.output ?? null)) as JSONValue,
        }
      : { type: "error-json", value: { error: outcome.error } },
  };
}

/** Likewise for a name that the model made up. */
function sendableName({ name }: ToolCall): string {
  return name.replace(/[^\w-]/g, "_").slice(0, 64) || "unnamed";
}
