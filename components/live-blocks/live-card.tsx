import { useSubscription } from "@trpc/tanstack-react-query";
import { Pencil, Trash2, Unlink } from "lucide-react";
import dynamic from "next/dynamic";
import { type ReactNode, useState } from "react";
import type { LiveView, ReadableLiveBlock } from "@/lib/live-blocks/live-view";
import { useTRPC } from "../api/trpc";
import { useResubscribe } from "../api/use-resubscribe";
import { useRoomBlocks } from "../blocks/room-blocks";
import { useRoom } from "../room-state/room-context";
import { Callout } from "../ui/callout";
import { IconButton } from "../ui/icon-button";
import { Skeleton } from "../ui/skeleton";
import { ForeignLive } from "./foreign-live";
import { LiveFrame } from "./live-frame";
import { OpenLive } from "./open-live";
import { SealedLive } from "./sealed-live";
import { useUnexpired } from "./use-unexpired";

const LiveDialog = dynamic(async () => (await import("./form/live-dialog")).LiveDialog, { ssr: false });

/** Undefined until the server's word, and from when that no longer holds. Null when the room has no such block. */
function useLiveView(liveBlockId: string): LiveView | null | undefined {
  const roomId = useRoom().room.id;
  const watch = useSubscription(useTRPC().liveBlocks.watch.subscriptionOptions({ roomId, liveBlockId }));
  useResubscribe(watch);
  return useUnexpired(watch.status === "error" ? undefined : watch.data)?.view;
}

function Card({ view, actions }: { view: LiveView; actions: ReactNode }): ReactNode {
  switch (view.state) {
    case "open":
      return <OpenLive block={view} actions={actions} />;
    case "sealed":
      return <SealedLive block={view} actions={actions} />;
    case "broken":
      return (
        <LiveFrame title={view.title || view.words} actions={actions}>
          <Callout icon={Unlink} title="This block no longer runs">
            {view.problem} An editor can give it a new query.
          </Callout>
        </LiveFrame>
      );
  }
}

/** One of the room's live blocks, as the server shows it to this reader. */
export function LiveCard({
  id,
  onRemove,
  onCopied,
}: {
  id: string;
  onRemove: () => void;
  onCopied: (id: string) => void;
}): ReactNode {
  const view = useLiveView(id);
  const { canEdit } = useRoomBlocks();
  const [edited, setEdited] = useState<ReadableLiveBlock>();
  const isReadable = view && view.state !== "sealed";
  // The form holds the query, so it goes when the right to read that does.
  if (edited && !isReadable && (view !== undefined || edited.sources.length > 0)) setEdited(undefined);
  const actions = canEdit && (
    <>
      {isReadable && (
        <IconButton icon={Pencil} size="sm" label="Edit this live block" onClick={() => setEdited(view)} />
      )}
      <IconButton icon={Trash2} size="sm" label="Remove this block" onClick={onRemove} />
    </>
  );
  return (
    <>
      {view ? (
        <Card view={view} actions={actions} />
      ) : (
        <div className="flex min-h-24 items-center gap-3 rounded-lg border border-dashed px-4 py-3 text-[13px] text-muted">
          {view === null ? <ForeignLive id={id} onCopied={onCopied} /> : <Skeleton lines={2} className="grow" />}
          {actions}
        </div>
      )}
      {edited && <LiveDialog edited={edited} onClose={() => setEdited(undefined)} />}
    </>
  );
}
