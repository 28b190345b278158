import type { Editor } from "@tiptap/core";
import type { AnchorTracker } from "./track-anchors";

/** The room's bar covers the top of the window. */
const MARGIN_PX = 80;

/** Scrolls to a thread's text, unless that is in sight. */
export function revealThread(editor: Editor, tracker: AnchorTracker, threadId: string): void {
  const range = tracker.ranges().find(({ id }) => id === threadId);
  if (!range || editor.isDestroyed) return;
  const { top, bottom } = editor.view.coordsAtPos(range.from);
  if (top >= MARGIN_PX && bottom <= innerHeight - MARGIN_PX) return;
  const { node } = editor.view.domAtPos(range.from, 1);
  (node instanceof Element ? node : node.parentElement)?.scrollIntoView({ block: "center" });
}
