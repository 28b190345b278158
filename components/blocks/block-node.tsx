import { NodeViewWrapper, type ReactNodeViewProps } from "@tiptap/react";
import { Trash2 } from "lucide-react";
import { memo, type ReactNode, useCallback } from "react";
import { toast } from "sonner";
import type { BlockView } from "@/lib/blocks/block-view";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { IconButton } from "../ui/icon-button";
import { OpenAnswer } from "./open-answer";
import { useRoomBlocks } from "./room-blocks";
import { SealedAnswer } from "./sealed-answer";

interface Props {
  view: BlockView | undefined;
  loading: boolean;
  /** Absent for a viewer. */
  onRemove: (() => void) | undefined;
}

/** Remembered, so that an answer which streams does not redraw the room's other blocks. */
const Block = memo(function Block({ view, loading, onRemove }: Props): ReactNode {
  const remove = onRemove && <IconButton icon={Trash2} size="sm" label="Remove this block" onClick={onRemove} />;
  if (view?.state === "open") return <OpenAnswer block={view} canEdit={Boolean(onRemove)} actions={remove} />;
  if (view) return <SealedAnswer block={view} actions={remove} />;
  return (
    <div className="flex min-h-12 items-center gap-3 rounded-lg border border-dashed px-4 py-2 text-[13px] text-muted">
      <p className="grow animate-late">
        {loading ? "Loading…" : "No answer here yet. One that was copied from another room can be read only there."}
      </p>
      {remove}
    </div>
  );
});

/** Draws a sealed block's node, which holds only an id, from what the server shows this reader. */
export function BlockNode({ node, editor, getPos }: ReactNodeViewProps): ReactNode {
  const { views, canEdit } = useRoomBlocks();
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
  return (
    <NodeViewWrapper className="cursor-auto text-sm">
      <Block
        view={views?.get(textAttribute(node.attrs, "id"))}
        loading={!views}
        onRemove={canEdit ? remove : undefined}
      />
    </NodeViewWrapper>
  );
}
