import { X } from "lucide-react";
import type { ReactNode } from "react";
import type { Outputs } from "@/server/api/router";
import { useTRPCClient } from "../api/trpc";
import { useRoom } from "../room-state/room-context";
import { IconButton } from "../ui/icon-button";
import { CommentForm } from "./comment-form";
import { type CommentState, useCommentState } from "./comment-state";
import { Quote } from "./quote";

export function NewThread({ draft: { id, on } }: { draft: NonNullable<CommentState["draft"]> }): ReactNode {
  const client = useTRPCClient();
  const { room, session, editor } = useRoom();
  const [{ goneIds, tracker }, store] = useCommentState();
  const send = async (text: string): Promise<Outputs["comments"]["add"]> => {
    // The server cuts the quote from its own copy, which must hold the words by then.
    if (on && editor?.isEditable) await session.whenSaved();
    const anchor = on && (tracker?.anchorOf(id) ?? on.anchor);
    return client.comments.add.mutate({ roomId: room.id, text, on: anchor ? { anchor } : undefined });
  };
  const close = (): void => {
    store.set({ draft: null });
    editor?.commands.focus(null, { scrollIntoView: false });
  };
  return (
    <section aria-label="New thread" className="card flex flex-col gap-3 border-accent p-3">
      <div className="flex items-start">
        <Quote text={on?.quote ?? null} isGone={goneIds.includes(id)} />
        {on && (
          <IconButton
            icon={X}
            size="sm"
            label="Comment on the whole room instead"
            onClick={() => store.set({ draft: { id, on: null } })}
          />
        )}
      </div>
      <CommentForm
        label="Add a comment"
        action="Comment"
        draftKey={room.id}
        autoFocus
        send={send}
        onSent={({ threadId }) => store.set({ draft: null, active: { id: threadId, focus: true } })}
        onClose={close}
      />
    </section>
  );
}
