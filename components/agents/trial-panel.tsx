import { skipToken, useMutation, useQuery } from "@tanstack/react-query";
import { Eraser, MessagesSquare } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useTRPC } from "../api/trpc";
import { RoomBlocks } from "../blocks/room-blocks";
import { Composer } from "../threads/composer";
import { Messages } from "../threads/messages";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Dialog } from "../ui/dialog";
import { EmptyState } from "../ui/empty-state";
import { Loaded } from "../ui/loaded";

interface Trial {
  agent: string;
  /** The member's scratch room. */
  roomId: string;
}

function Conversation({ agent, roomId, onClear }: Trial & { onClear: () => unknown }): ReactNode {
  const trpc = useTRPC();
  const threads = useQuery(trpc.threads.list.queryOptions({ roomId }));
  const [startedId, setStartedId] = useState<string>();
  const threadId = startedId ?? threads.data?.[0]?.id;
  const thread = useQuery(trpc.threads.get.queryOptions(threadId ? { threadId } : skipToken));
  return (
    <Loaded query={threads}>
      {() => (
        <>
          <div className="flex h-[60vh] min-h-80 flex-col rounded-lg border">
            {threadId ? (
              <Messages messages={thread.data?.messages ?? []} />
            ) : (
              <div className="min-h-0 grow overflow-hidden">
                <EmptyState icon={MessagesSquare} title="Ask it something">
                  Its steps, requests and approvals show here as they would in a room.
                </EmptyState>
              </div>
            )}
            <Composer
              label="Ask a question"
              isPrivate
              lastAgent={agent}
              {...{ roomId, threadId }}
              onPosted={setStartedId}
            />
          </div>
          <ConfirmDialog
            trigger={
              <Button size="sm" icon={Eraser} className="self-start" disabled={!threadId}>
                Clear
              </Button>
            }
            title="Clear this conversation?"
            description="Its questions and answers go for good, and any run under way is cancelled."
            confirmLabel="Clear conversation"
            onConfirm={onClear}
          />
        </>
      )}
    </Loaded>
  );
}

export function TrialPanel({ agent, roomId: first, onClose }: Trial & { onClose: () => void }): ReactNode {
  const [roomId, setRoomId] = useState(first);
  const clear = useMutation(
    useTRPC().agents.clearScratch.mutationOptions({ onSuccess: (fresh) => setRoomId(fresh.roomId) }),
  );
  return (
    <Dialog
      open
      size="lg"
      onOpenChange={onClose}
      title={`Try @${agent}`}
      description="Only you see this. The runs are real: under your grants, through the gate, and in the journal."
    >
      <RoomBlocks key={roomId} roomId={roomId} canEdit={false}>
        <Conversation agent={agent} roomId={roomId} onClear={() => clear.mutateAsync()} />
      </RoomBlocks>
    </Dialog>
  );
}
