import { randomId } from "@/lib/random-id";
import type { OpenRoomState } from "../room-state/room-context";
import { commentStore } from "./comment-state";
import { anchorOfRange } from "./editor-anchors";

const PREVIEW_LENGTH = 1000;

/** Opens the panel with a new thread on the selection, or on the whole room when no words are selected. */
export function startComment({ editor, session, showPanel }: OpenRoomState): void {
  if (!editor) return;
  const { doc, selection } = editor.state;
  const anchor = anchorOfRange(editor.state, selection);
  const quote = doc.textBetween(selection.from, selection.to, "\n", " ").trim().slice(0, PREVIEW_LENGTH);
  commentStore(session).set({ active: null, draft: { id: randomId(), on: anchor ? { anchor, quote } : null } });
  // The highlight takes the selection's place, which also puts its toolbar away.
  if (anchor) editor.commands.setTextSelection(selection.to);
  showPanel("comments");
}
