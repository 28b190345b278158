import { memo, type ReactNode } from "react";
import type { BlockView } from "@/lib/blocks/block-view";
import { OpenAnswer } from "./open-answer";
import { useRoomBlocks } from "./room-blocks";
import { SealedAnswer } from "./sealed-answer";

interface Props {
  canEdit?: boolean;
  /** Only there can it be released. */
  isInDocument?: boolean;
  /** Buttons for its corner. */
  actions?: ReactNode;
}

/** Remembered, so that an answer which streams does not redraw the room's other blocks. */
const Card = memo(function Card({
  view,
  loading,
  canEdit = false,
  isInDocument = false,
  actions,
}: Props & { view: BlockView | undefined; loading: boolean }): ReactNode {
  if (view?.state === "open")
    return <OpenAnswer block={view} canEdit={canEdit} isInDocument={isInDocument} actions={actions} />;
  if (view) return <SealedAnswer block={view} actions={actions} />;
  return (
    <div className="flex min-h-12 items-center gap-3 rounded-lg border border-dashed px-4 py-2 text-[13px] text-muted">
      <p className="grow animate-late">
        {loading ? "Loading…" : "No answer here yet. One that was copied from another room can be read only there."}
      </p>
      {actions}
    </div>
  );
});

/** One of the room's blocks, as the server shows it to this reader. */
export function BlockCard({ id, ...props }: Props & { id: string }): ReactNode {
  const { views } = useRoomBlocks();
  return <Card view={views?.get(id)} loading={!views} {...props} />;
}
