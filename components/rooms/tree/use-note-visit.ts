import { useMutation, useQueryClient } from "@tanstack/react-query";
import { useEffect } from "react";
import { showsOwnError } from "../../api/query-client";
import { useTRPC } from "../../api/trpc";

/** Puts the room among this person's recent ones. A failure is not worth a message. */
export function useNoteVisit(roomId: string): void {
  const [trpc, queryClient] = [useTRPC(), useQueryClient()];
  const { mutate } = useMutation(
    trpc.rooms.visit.mutationOptions({
      ...showsOwnError,
      onSuccess: (_result, visited) =>
        queryClient.setQueryData(trpc.rooms.list.queryKey(), (rooms) =>
          rooms?.map((room) => (room.id === visited.roomId ? { ...room, visitedAt: new Date().toISOString() } : room)),
        ),
    }),
  );
  useEffect(() => mutate({ roomId }), [mutate, roomId]);
}
