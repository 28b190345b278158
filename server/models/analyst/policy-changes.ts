import type { Message, ToolOutcome } from "@/lib/runner/messages";

/**
 * Whether the policy did more to a call than cap its rows, which the result shows by itself. Its notes are all that a
 * model is told, so one that is worded in any other way counts as a change.
 */
export function wasChanged(outcome: ToolOutcome): boolean {
  const notes = outcome.ok ? (outcome.notes ?? []) : [];
  return notes.some((note) => note.startsWith("The policy ") && !/^The policy [\w-]+ capped limit at \d+\./.test(note));
}

/** What the reader of a reply must know of the calls that led up to it, when the policy got in their way. */
export function policyCaveat(messages: Message[]): string | undefined {
  const results = messages.filter((message) => message.role === "tool");
  const hasTable = results.some(({ name, outcome }) => name === "query" && outcome.ok);
  if (hasTable)
    return results.at(-1)?.outcome.ok ? undefined : "The table is from an earlier step, and is not the answer.";
  return results.some(({ name, outcome }) => name === "find_values" && wasChanged(outcome))
    ? "The policy narrowed my search for the question’s words, so a value that I did not find may still exist."
    : undefined;
}
