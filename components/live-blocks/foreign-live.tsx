import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { useRoomBlocks } from "../blocks/room-blocks";
import { useRoom } from "../room-state/room-context";
import { Button } from "../ui/button";

/** A block that was pasted from another room. Its query comes along only by choice, since this room has other readers. */
export function ForeignLive({ id, onCopied }: { id: string; onCopied: (id: string) => void }): ReactNode {
  const roomId = useRoom().room.id;
  const { canEdit } = useRoomBlocks();
  const adopt = useMutation(useTRPC().liveBlocks.adopt.mutationOptions({ onSuccess: (copy) => onCopied(copy.id) }));
  return (
    <>
      <p className="grow">This live block belongs to another room.</p>
      {canEdit && (
        <Button size="sm" pending={adopt.isPending} onClick={() => adopt.mutate({ liveBlockId: id, roomId })}>
          Copy it here
        </Button>
      )}
    </>
  );
}
