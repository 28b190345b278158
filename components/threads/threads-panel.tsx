import { useQuery } from "@tanstack/react-query";
import { Lock, MessagesSquare, Users } from "lucide-react";
import { type ReactNode, useState } from "react";
import { allows } from "@/lib/room-roles";
import { useTRPC } from "../api/trpc";
import { useRoom } from "../room-state/room-context";
import { Checkbox } from "../ui/checkbox";
import { EmptyState } from "../ui/empty-state";
import { Loaded } from "../ui/loaded";
import { RelativeTime } from "../ui/relative-time";
import { Composer } from "./composer";
import { OpenThread } from "./open-thread";

function ThreadList({ onOpen }: { onOpen: (threadId: string) => void }): ReactNode {
  const query = useQuery(useTRPC().threads.list.queryOptions({ roomId: useRoom().room.id }));
  return (
    <Loaded query={query}>
      {(threads) =>
        threads.length === 0 ? (
          <EmptyState icon={MessagesSquare} title="No threads yet">
            Talk to an agent beside the document, with the room or in private. Each reader sees only the answers that
            they are cleared for.
          </EmptyState>
        ) : (
          <ul>
            {threads.map(({ id, title, isPrivate, messageCount, lastAt }) => (
              <li key={id}>
                <button
                  className="flex w-full gap-2.5 rounded-md px-2 py-2 text-left hover:bg-hover"
                  onClick={() => onOpen(id)}
                >
                  {isPrivate ? <Lock className="mt-0.5 text-muted" /> : <Users className="mt-0.5 text-muted" />}
                  <span className="min-w-0">
                    <span dir="auto" className="block truncate font-medium">
                      {title}
                    </span>
                    <span className="text-[13px] text-muted">
                      {isPrivate ? "Private" : "Shared"} · {messageCount} {messageCount === 1 ? "message" : "messages"}{" "}
                      · <RelativeTime value={lastAt} />
                    </span>
                  </span>
                </button>
              </li>
            ))}
          </ul>
        )
      }
    </Loaded>
  );
}

export function ThreadsPanel(): ReactNode {
  const { id: roomId, access } = useRoom().room;
  const mayShare = allows(access, "commenter");
  const [threadId, setThreadId] = useState<string>();
  const [wantsPrivate, setWantsPrivate] = useState(false);
  if (threadId) return <OpenThread threadId={threadId} onBack={() => setThreadId(undefined)} />;
  const isPrivate = wantsPrivate || !mayShare;
  return (
    <>
      <div className="min-h-0 grow overflow-y-auto p-2">
        <ThreadList onOpen={setThreadId} />
      </div>
      <Composer label="Start a thread" roomId={roomId} isPrivate={isPrivate} onPosted={setThreadId}>
        <Checkbox
          label="Private: only you see it"
          checked={isPrivate}
          disabled={!mayShare}
          onCheckedChange={setWantsPrivate}
        />
      </Composer>
    </>
  );
}
