import type { ReactNodeViewProps } from "@tiptap/react";
import { useCallback } from "react";
import { toast } from "../ui/toast";

/** Takes a block's node out of the document, and offers to put it back. */
export function useRemoveBlock({ node, editor, getPos }: ReactNodeViewProps): () => void {
  return useCallback(() => {
    const at = getPos();
    if (at === undefined) return;
    editor
      .chain()
      .deleteRange({ from: at, to: at + 1 })
      .focus(at)
      .run();
    const undo = (): void => {
      if (editor.isDestroyed) return;
      // Not the editor's own undo, which would take back whatever was typed since.
      editor.commands.insertContentAt(Math.min(at, editor.state.doc.content.size), node);
    };
    toast("The block was removed.", { action: { label: "Undo", onClick: undo } });
  }, [editor, getPos, node]);
}
