import { useMutation, useQuery } from "@tanstack/react-query";
import { ChevronLeft, FileInput, Lock, Trash2, Users } from "lucide-react";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { allows } from "@/lib/room-roles";
import type { Outputs } from "@/server/api/router";
import { useTRPC } from "../api/trpc";
import { useRoomBlocks } from "../blocks/room-blocks";
import { useRoom } from "../room-state/room-context";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { IconButton } from "../ui/icon-button";
import { Loaded } from "../ui/loaded";
import { Composer } from "./composer";
import { Messages } from "./messages";

type Thread = Outputs["threads"]["get"];

/** The document gets only the block's id, so each reader still sees it as they are cleared to. */
function InsertButton({ blockId }: { blockId: string }): ReactNode {
  const { editor } = useRoom();
  const insert = (): void => {
    const { $to } = editor?.state.selection ?? {};
    if (!editor || !$to) return;
    editor
      .chain()
      .insertContentAt($to.depth > 0 ? $to.after(1) : $to.pos, { type: "sealedBlock", attrs: { id: blockId } })
      .scrollIntoView()
      .run();
    toast.success("Added to the document");
  };
  return <IconButton icon={FileInput} size="sm" label="Add to the document" onClick={insert} />;
}

function Conversation({ thread: { id, isPrivate, messages } }: { thread: Thread }): ReactNode {
  const { id: roomId, access } = useRoom().room;
  const mayInsert = !isPrivate && allows(access, "editor");
  const { views } = useRoomBlocks();
  const lastAgent = views?.get(messages.findLast(({ blockId }) => blockId)?.blockId ?? "")?.byline.agent;
  return (
    <>
      <Messages messages={messages} actionsFor={(blockId) => mayInsert && <InsertButton blockId={blockId} />} />
      {(isPrivate || allows(access, "commenter")) && (
        <Composer label="Reply" roomId={roomId} threadId={id} isPrivate={isPrivate} lastAgent={lastAgent} />
      )}
    </>
  );
}

export function OpenThread({ threadId, onBack }: { threadId: string; onBack: () => void }): ReactNode {
  const trpc = useTRPC();
  const query = useQuery(trpc.threads.get.queryOptions({ threadId }));
  const remove = useMutation(trpc.threads.delete.mutationOptions({ onSuccess: onBack }));
  const thread = query.data;
  return (
    <>
      <div className="flex shrink-0 items-center gap-2 border-b px-2 py-1.5">
        <Button variant="ghost" size="sm" icon={ChevronLeft} className="mr-auto" onClick={onBack}>
          All threads
        </Button>
        {thread && <Badge icon={thread.isPrivate ? Lock : Users}>{thread.isPrivate ? "Private" : "Shared"}</Badge>}
        {thread?.mayDelete && (
          <ConfirmDialog
            trigger={<IconButton icon={Trash2} size="sm" label="Delete this thread" />}
            title={`Delete the thread “${thread.messages[0]?.text.slice(0, 60) ?? ""}”?`}
            description="Its messages go for good, and any run under way in it is cancelled. An answer that was added to the document stays there."
            confirmLabel="Delete thread"
            onConfirm={() => remove.mutateAsync({ threadId })}
          />
        )}
      </div>
      <Loaded query={query}>{(loaded) => <Conversation thread={loaded} />}</Loaded>
    </>
  );
}
