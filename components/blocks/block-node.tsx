import { NodeViewWrapper, type ReactNodeViewProps } from "@tiptap/react";
import { Trash2 } from "lucide-react";
import { type ReactNode, useCallback, useMemo } from "react";
import { toast } from "sonner";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { IconButton } from "../ui/icon-button";
import { BlockCard } from "./block-card";
import { useRoomBlocks } from "./room-blocks";

/** Draws a sealed block's node, which holds only an id, from what the server shows this reader. */
export function BlockNode({ node, editor, getPos }: ReactNodeViewProps): ReactNode {
  const { canEdit } = useRoomBlocks();
  const remove = useCallback(() => {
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
  const actions = useMemo(
    () => canEdit && <IconButton icon={Trash2} size="sm" label="Remove this block" onClick={remove} />,
    [canEdit, remove],
  );
  return (
    <NodeViewWrapper className="cursor-auto text-sm">
      <BlockCard id={textAttribute(node.attrs, "id")} canEdit={canEdit} isInDocument actions={actions} />
    </NodeViewWrapper>
  );
}
