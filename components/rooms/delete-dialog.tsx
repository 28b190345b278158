import { useMutation, useQueryClient } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { countRooms } from "@/lib/room-tree";
import type { Outputs } from "@/server/api/router";
import { useTRPC, useTRPCClient } from "../api/trpc";
import { ConfirmDialog } from "../ui/confirm-dialog";

/** For entries of the trash that this person owns. */
export function DeleteDialog({
  entries,
  onClose,
}: {
  entries: Outputs["rooms"]["listTrash"];
  onClose: () => void;
}): ReactNode {
  const [trpc, client, queryClient] = [useTRPC(), useTRPCClient(), useQueryClient()];
  const remove = useMutation({
    async mutationFn() {
      for (const { id } of entries) await client.rooms.delete.mutate({ roomId: id });
    },
    onSettled: () => queryClient.invalidateQueries(trpc.rooms.pathFilter()),
  });
  const inside = entries.flatMap((entry) => entry.inside);
  const own = inside.filter(({ isOwn }) => isOwn).length;
  const named = entries.length === 1 ? `“${entries[0]?.title}”` : countRooms(entries.length);
  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      title={`Delete ${named}${own > 0 ? ` and ${countRooms(own)} inside` : ""} for good?`}
      description="Text, history, comments, files and agents' answers are deleted for everyone. An answer that draws on a deleted room stays sealed, also in a duplicate. This cannot be undone."
      confirmLabel="Delete for good"
      onConfirm={() => remove.mutateAsync()}
    >
      {own < inside.length && (
        <p className="text-muted">Rooms inside that belong to others stay in their owners&apos; trash.</p>
      )}
    </ConfirmDialog>
  );
}
