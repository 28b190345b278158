import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { FileLock, RotateCcw, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { Button, ButtonLink } from "../ui/button";
import { EmptyState } from "../ui/empty-state";

/** Only someone who could restore a room is told that it is in the trash. */
export function ClosedRoom({ roomId, wasOpen }: { roomId: string; wasOpen: boolean }): ReactNode {
  const [trpc, queryClient] = [useTRPC(), useQueryClient()];
  const { href } = useWorkspace();
  const trash = useQuery(trpc.rooms.listTrash.queryOptions());
  const restore = useMutation(
    trpc.rooms.restore.mutationOptions({ onSettled: () => queryClient.invalidateQueries(trpc.rooms.pathFilter()) }),
  );
  const back = <ButtonLink href={href()}>Back to your rooms</ButtonLink>;
  const entry = trash.data?.find((each) => [each, ...each.inside].some(({ id }) => id === roomId));
  if (!entry && !trash.isFetchedAfterMount) return null;
  if (!entry) {
    return (
      <EmptyState
        icon={FileLock}
        title={wasOpen ? "You no longer have access to this room" : "This room is not open to you"}
        action={back}
      >
        {wasOpen
          ? "It is no longer shared with you, or it was put in the trash."
          : "It does not exist, or it is not shared with you. Ask whoever sent you the link to share it."}
      </EmptyState>
    );
  }
  return (
    <EmptyState
      icon={Trash2}
      title="This room is in the trash"
      action={
        <>
          <Button
            variant="primary"
            icon={RotateCcw}
            pending={restore.isPending}
            onClick={() => restore.mutate({ roomId: entry.id })}
          >
            Restore
          </Button>
          {back}
        </>
      }
    >
      {entry.id === roomId
        ? `Nobody can open “${entry.title}” until it is restored.`
        : `It went there with “${entry.title}”, and comes back with it.`}
    </EmptyState>
  );
}
