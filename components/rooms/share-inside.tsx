import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { countRooms } from "@/lib/room-tree";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Checkbox } from "../ui/checkbox";

/** Names the rooms inside that a change of sharing did not reach, and offers to bring the owner's own in line. */
export function ShareInside({ roomId }: { roomId: string }): ReactNode {
  const [trpc, queryClient] = [useTRPC(), useQueryClient()];
  const { data: unlike = [] } = useQuery(trpc.rooms.sharedOtherwise.queryOptions({ roomId }));
  const [spared, setSpared] = useState<string[]>([]);
  const apply = useMutation(
    trpc.rooms.shareInside.mutationOptions({
      scope: { id: roomId },
      onSuccess: ({ changed }) => toast(`Gave this room's sharing to ${countRooms(changed)} inside`),
      onSettled: () => queryClient.invalidateQueries(trpc.rooms.pathFilter()),
    }),
  );
  if (unlike.length === 0) return null;
  const only = unlike.filter(({ id, isOwn }) => isOwn && !spared.includes(id)).map(({ id }) => id);
  return (
    <section aria-label="Rooms inside" className="flex flex-col gap-2.5 rounded-lg bg-subtle p-3">
      <p>
        <span className="font-medium">
          {countRooms(unlike.length)} inside {unlike.length === 1 ? "is" : "are"} shared differently.
        </span>{" "}
        <span className="text-muted">Each room keeps its own sharing.</span>
      </p>
      <div className="-m-1 flex max-h-36 flex-col gap-1.5 overflow-y-auto p-1">
        {unlike.map(({ id, title, isOwn, isPrivate }) => (
          <Checkbox
            key={id}
            label={
              <>
                {title}{" "}
                <span className="text-muted">
                  {isOwn ? isPrivate && "(private)" : "(only its owner can change it)"}
                </span>
              </>
            }
            disabled={!isOwn}
            checked={only.includes(id)}
            onCheckedChange={(checked) => setSpared(checked ? spared.filter((each) => each !== id) : [...spared, id])}
          />
        ))}
      </div>
      {unlike.some(({ isOwn }) => isOwn) && (
        <Button
          size="sm"
          className="self-start"
          disabled={only.length === 0}
          pending={apply.isPending}
          onClick={() => apply.mutate({ roomId, only })}
        >
          Use this sharing in {countRooms(only.length)}
        </Button>
      )}
    </section>
  );
}
