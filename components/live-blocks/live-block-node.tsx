import { NodeViewWrapper, type ReactNodeViewProps, ReactNodeViewRenderer } from "@tiptap/react";
import dynamic from "next/dynamic";
import type { ReactNode } from "react";
import { LiveBlock, textAttribute } from "@/lib/editor/agent-nodes";
import { useRemoveBlock } from "../blocks/use-remove-block";

const LiveCard = dynamic(async () => (await import("./live-card")).LiveCard, {
  ssr: false,
  loading: () => <div className="h-24 rounded-lg border" />,
});

function LiveBlockNode(props: ReactNodeViewProps): ReactNode {
  const remove = useRemoveBlock(props);
  const id = textAttribute(props.node.attrs, "id");
  return (
    <NodeViewWrapper className="cursor-auto text-sm whitespace-normal">
      <LiveCard key={id} id={id} onRemove={remove} onCopied={(copyId) => props.updateAttributes({ id: copyId })} />
    </NodeViewWrapper>
  );
}

/** The node with its view, which keeps its events to itself. */
export const VisibleLiveBlock = LiveBlock.extend({
  addNodeView: () => ReactNodeViewRenderer(LiveBlockNode, { className: "plain", stopEvent: () => true }),
});
