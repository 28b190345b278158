import type { Transaction } from "@tiptap/pm/state";
import { ReplaceStep } from "@tiptap/pm/transform";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { comesFromYjs } from "./editor-anchors";

/**
 * The people whom this browser's user has just chosen to mention. A mention that arrives by paste, drop, undo or
 * someone else's edit is none of them, and neither is one inside a block that was moved or duplicated.
 */
export function insertedMentions(transaction: Transaction): { personId: string; position: number }[] {
  if (comesFromYjs(transaction) || transaction.getMeta("uiEvent") || transaction.getMeta("paste")) return [];
  return transaction.steps.flatMap((step, at) => {
    if (!(step instanceof ReplaceStep)) return [];
    const [first, ...rest] = step.slice.content.content;
    if (first?.type.name !== "personMention" || rest.some(({ text }) => text?.trim() !== "")) return [];
    return { personId: textAttribute(first.attrs, "id"), position: transaction.mapping.slice(at + 1).map(step.from) };
  });
}
