import { z } from "zod";
import type { AssistantMessage, Message } from "@/lib/runner/messages";
import type { ChatModel } from "../chat-model";
import { converse } from "./converse";
import { paragraphs } from "./markdown";

const SIGNATURE = "*I am the built-in analyst, not a language model.*";

const stateSchema = z.object({ today: z.iso.date() });

/** Keeps nothing between steps: each one replays the run against the stored outcomes, and goes one call further. */
export const analyst: ChatModel = ({ messages, signal, onText }) =>
  Promise.resolve().then(() => {
    signal.throwIfAborted();
    const message = nextMessage(messages);
    if (message.text) onText(message.text);
    return { message, usage: { inputTokens: 0, outputTokens: 0 } };
  });

function nextMessage(messages: Message[]): AssistantMessage {
  const question = messages.find((message) => message.role === "user");
  const outcomes = messages.flatMap((message) => (message.role === "tool" ? [message.outcome] : []));
  // The first step records the day, so that "last month" means the same after a long wait for approval.
  const recorded = stateSchema.safeParse(messages.find((message) => message.role === "assistant")?.providerState);
  const today = recorded.data?.today ?? new Date().toISOString().slice(0, 10);

  const steps = converse(question?.text ?? "", today);
  let step = steps.next();
  for (const outcome of outcomes) if (!step.done) step = steps.next(outcome);
  if (step.done) return { role: "assistant", text: paragraphs(step.value, SIGNATURE), toolCalls: [] };
  const toolCalls = [{ id: `analyst-${outcomes.length + 1}`, ...step.value }];
  return { role: "assistant", text: "", toolCalls, providerState: { today } };
}
