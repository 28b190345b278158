// What Tiptap gets for prosemirror-history in the browser (next.config.mjs). Yjs keeps a room's history, so there is
// never a step of this one to close or to recognise.
import type { Transaction } from "@tiptap/pm/state";

export const closeHistory = (tr: Transaction): Transaction => tr;
export const isHistoryTransaction = (): boolean => false;

function leftOut(): never {
  throw new Error("prosemirror-history is left out of the pages: see next.config.mjs.");
}

export { leftOut as history, leftOut as redo, leftOut as undo };
