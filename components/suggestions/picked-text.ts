import type { Editor } from "@tiptap/core";
import { absolutePositionToRelativePosition, type ProsemirrorBinding, ySyncPluginKey } from "@tiptap/y-tiptap";
import type * as Y from "yjs";

/** A selection, held by Yjs positions so that it stays on its words while the dialog is open. */
export interface PickedText {
  anchor: Y.RelativePosition;
  head: Y.RelativePosition;
  text: string;
}

/** With only a caret, the block that it is in. */
export function pickText({ state }: Editor): PickedText {
  const { selection, doc } = state;
  const [from, to] = selection.empty
    ? [selection.$from.start(), selection.$from.end()]
    : [selection.from, selection.to];
  const { type, mapping } = (ySyncPluginKey.getState(state) as { binding: ProsemirrorBinding }).binding;
  return {
    anchor: absolutePositionToRelativePosition(from, type, mapping),
    head: absolutePositionToRelativePosition(to, type, mapping),
    text: doc.textBetween(
      from,
      to,
      " ",
      (node) => (node.type.spec.toText as ((of: object) => string) | undefined)?.({ node }) ?? "",
    ),
  };
}
