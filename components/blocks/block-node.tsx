import { NodeViewWrapper, type ReactNodeViewProps } from "@tiptap/react";
import { Trash2 } from "lucide-react";
import dynamic from "next/dynamic";
import { type ReactNode, useMemo } from "react";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { IconButton } from "../ui/icon-button";
import { useRoomBlocks } from "./room-blocks";
import { useRemoveBlock } from "./use-remove-block";

const BlockCard = dynamic(async () => (await import("./block-card")).BlockCard, {
  ssr: false,
  loading: () => <div className="h-12 rounded-lg border" />,
});

/** Draws a sealed block's node, which holds only an id, from what the server shows this reader. */
export function BlockNode(props: ReactNodeViewProps): ReactNode {
  const { canEdit } = useRoomBlocks();
  const remove = useRemoveBlock(props);
  const actions = useMemo(
    () => canEdit && <IconButton icon={Trash2} size="sm" label="Remove this block" onClick={remove} />,
    [canEdit, remove],
  );
  return (
    <NodeViewWrapper className="cursor-auto text-sm">
      <BlockCard id={textAttribute(props.node.attrs, "id")} canEdit={canEdit} isInDocument actions={actions} />
    </NodeViewWrapper>
  );
}
