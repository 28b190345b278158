import { useMutation, type UseMutationResult } from "@tanstack/react-query";
import { toast } from "sonner";
import { useTRPCClient } from "../api/trpc";
import { useRoom } from "../room-state/room-context";

export type Decide = UseMutationResult<void, Error, { verb: "accept" | "reject"; ids: string[] }>;

export function useDecide(): Decide {
  const { room, session, editor } = useRoom();
  const client = useTRPCClient();
  return useMutation({
    async mutationFn({ verb, ids }) {
      // The server must merge with all that this person has typed.
      if (verb === "accept") await session.whenSaved();
      const { skipped } = await client.suggestions[verb].mutate({ roomId: room.id, ids });
      // The button that had the focus is about to go.
      if (skipped.length === 0) return void editor?.commands.focus(null, { scrollIntoView: false });
      const which = ids.length === 1 ? "The suggestion was" : `${skipped.length} of ${ids.length} suggestions were`;
      toast(`${which} not ${verb}ed`, { description: [...new Set(skipped.map(({ reason }) => reason))].join(" ") });
    },
  });
}
