import { useQuery } from "@tanstack/react-query";
import { CircleCheck, MessageSquareText, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { randomId } from "@/lib/random-id";
import { allows } from "@/lib/room-roles";
import { useTRPC } from "../api/trpc";
import { useRoom } from "../room-state/room-context";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { Loaded } from "../ui/loaded";
import { type CommentThread, useCommentState } from "./comment-state";
import { NewThread } from "./new-thread";
import { ThreadCard } from "./thread-card";

/** Threads on the whole room, then the others in the order of their text, then those whose text is gone. */
function inReadingOrder(threads: CommentThread[], order: string[]): CommentThread[] {
  const places = new Map(order.map((id, place) => [id, place]));
  const placeOf = ({ id, anchor }: CommentThread): number => (anchor ? (places.get(id) ?? order.length) : -1);
  return threads.toSorted((a, b) => placeOf(a) - placeOf(b));
}

function NoThreads({ resolved, mayComment }: { resolved: boolean; mayComment: boolean }): ReactNode {
  return resolved ? (
    <EmptyState icon={CircleCheck} title="Nothing is resolved yet">
      Resolved threads are kept here, and can be reopened.
    </EmptyState>
  ) : (
    <EmptyState icon={MessageSquareText} title="No open comments">
      {mayComment
        ? "Select some text and choose Comment. Type @ to bring in a person or an agent."
        : "You can read this room's comments. To write one, ask its owner to make you a commenter."}
    </EmptyState>
  );
}

function Threads({ threads }: { threads: CommentThread[] }): ReactNode {
  const mayComment = allows(useRoom().room.access, "commenter");
  const [{ active, draft, order }, store] = useCommentState();
  const [chosenTab, setChosenTab] = useState<"open" | "resolved">("open");
  // The tab follows the thread in view, so that a colleague who resolves it takes nobody's half-written reply away.
  const activeThread = threads.find(({ id }) => id === active?.id);
  const tab = activeThread ? (activeThread.resolved ? "resolved" : "open") : draft ? "open" : chosenTab;
  if (tab !== chosenTab) setChosenTab(tab);
  const groups = {
    open: threads.filter(({ resolved }) => !resolved),
    resolved: threads.filter(({ resolved }) => resolved),
  };
  const isStarting = mayComment && draft !== null && tab === "open";
  return (
    <>
      <div className="flex shrink-0 items-center gap-1 border-b px-3 py-1.5">
        {(["open", "resolved"] as const).map((name) => (
          <Button
            key={name}
            size="sm"
            variant="ghost"
            aria-pressed={name === tab}
            className="aria-pressed:bg-selected aria-pressed:text-ink"
            onClick={() => {
              store.set({ active: null, ...(name === "resolved" && { draft: null }) });
              setChosenTab(name);
            }}
          >
            {name === "open" ? "Open" : "Resolved"} <span className="tabular-nums">{groups[name].length}</span>
          </Button>
        ))}
        {mayComment && (
          <Button
            size="sm"
            icon={Plus}
            className="ml-auto"
            onClick={() => store.set({ active: null, draft: { id: randomId(), on: null } })}
          >
            New comment
          </Button>
        )}
      </div>
      <div className="flex min-h-0 grow flex-col gap-3 overflow-y-auto overscroll-contain p-3">
        {isStarting && <NewThread key={draft.id} draft={draft} />}
        {inReadingOrder(groups[tab], order).map((thread) => (
          <ThreadCard key={thread.id} thread={thread} />
        ))}
        {groups[tab].length === 0 && !isStarting && <NoThreads resolved={tab === "resolved"} mayComment={mayComment} />}
      </div>
    </>
  );
}

export function CommentsPanel(): ReactNode {
  const query = useQuery(useTRPC().comments.list.queryOptions({ roomId: useRoom().room.id }));
  return <Loaded query={query}>{(threads) => <Threads threads={threads} />}</Loaded>;
}
