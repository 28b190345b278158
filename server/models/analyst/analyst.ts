import { z } from "zod";
import type { AssistantMessage, Message } from "@/lib/runner/messages";
import type { ChatModel } from "../chat-model";
import { converse } from "./converse";
import { paragraphs } from "./markdown";
import { policyCaveat } from "./policy-changes";

const SIGNATURE = "*(Built in, not a language model.)*";

const stateSchema = z.object({ today: z.iso.date() });

/** Keeps nothing between steps: each one replays the run against the stored outcomes, and goes one call further. */
export const analyst: ChatModel = ({ messages, signal, onText }) =>
  Promise.resolve().then(() => {
    signal.throwIfAborted();
    const message = nextMessage(messages);
    if (message.text) onText(message.text);
    return { message, usage: { inputTokens: 0, outputTokens: 0 } };
  });

/** At the end of the last paragraph of prose. On a line of its own it would part the words from the host's table. */
function signed(reply: string): string {
  const parts = reply.split("\n\n");
  const last = parts.findLastIndex((part) => !part.startsWith("- ") && !part.endsWith(":"));
  if (last < 0) return `${reply}\n\n${SIGNATURE}`;
  return parts.map((part, at) => (at === last ? `${part} ${SIGNATURE}` : part)).join("\n\n");
}

function nextMessage(messages: Message[]): AssistantMessage {
  const question = messages.findLast((message) => message.role === "user");
  const outcomes = messages.flatMap((message) => (message.role === "tool" ? [message.outcome] : []));
  // The first step records the day, so that "last month" means the same after a long wait for approval.
  const recorded = stateSchema.safeParse(messages.find((message) => message.role === "assistant")?.providerState);
  const today = recorded.data?.today ?? new Date().toISOString().slice(0, 10);

  const steps = converse(question?.text ?? "", today);
  let step = steps.next();
  for (const outcome of outcomes) if (!step.done) step = steps.next(outcome);
  if (step.done)
    return { role: "assistant", text: signed(paragraphs(step.value, policyCaveat(messages))), toolCalls: [] };
  const toolCalls = [{ id: `analyst-${outcomes.length + 1}`, ...step.value }];
  return { role: "assistant", text: "", toolCalls, providerState: { today } };
}
