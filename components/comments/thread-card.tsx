import { useMutation } from "@tanstack/react-query";
import { clsx } from "clsx";
import { Check, Link, RotateCcw } from "lucide-react";
import { type ReactNode, useEffect, useRef } from "react";
import { toast } from "sonner";
import { allows } from "@/lib/room-roles";
import { useTRPC, useTRPCClient } from "../api/trpc";
import { useRoom } from "../room-state/room-context";
import { Button } from "../ui/button";
import { copyText } from "../ui/copy-text";
import { IconButton } from "../ui/icon-button";
import { RelativeTime } from "../ui/relative-time";
import { CommentForm } from "./comment-form";
import { CommentItem } from "./comment-item";
import { type CommentThread, useCommentState } from "./comment-state";
import { Quote } from "./quote";
import { revealThread } from "./reveal";

/** Narrower than this, the panel covers the document. */
const BESIDE_THE_DOCUMENT = "(min-width: 40rem)";

function ResolveButton({ thread: { id: threadId, resolved } }: { thread: CommentThread }): ReactNode {
  const trpc = useTRPC();
  const [, store] = useCommentState();
  const undo = useMutation(trpc.comments.resolve.mutationOptions());
  const reopen = (): void => undo.mutate({ threadId, isResolved: false });
  const resolve = useMutation(
    trpc.comments.resolve.mutationOptions({
      onSuccess(_, { isResolved }) {
        if (isResolved) toast.success("Thread resolved", { action: { label: "Undo", onClick: reopen } });
      },
    }),
  );
  return (
    <IconButton
      icon={resolved ? RotateCcw : Check}
      size="sm"
      label={resolved ? "Reopen" : "Resolve"}
      onClick={() => {
        store.set({ active: resolved ? { id: threadId } : null });
        resolve.mutate({ threadId, isResolved: !resolved });
      }}
    />
  );
}

export function ThreadCard({ thread }: { thread: CommentThread }): ReactNode {
  const { id: threadId, quote, resolved, comments } = thread;
  const client = useTRPCClient();
  const { room, editor, showPanel } = useRoom();
  const [{ active: chosen, goneIds, tracker }, store] = useCommentState();
  const active = chosen?.id === threadId ? chosen : null;
  const mayComment = allows(room.access, "commenter");
  const card = useRef<HTMLElement>(null);

  useEffect(() => {
    if (!active) return;
    if (!card.current?.matches(":hover")) card.current?.scrollIntoView({ block: "nearest" });
    if (active.focus) (card.current?.querySelector<HTMLElement>("[aria-label=Reply]") ?? card.current)?.focus();
  }, [active]);

  // Whoever has a thread before them has seen what is new in it. A failure leaves it unread, which harms nothing.
  const latestSeen = active && comments.at(-1)?.id;
  useEffect(() => {
    if (latestSeen && !document.hidden) client.notifications.mark.mutate({ threadId }).catch(() => undefined);
  }, [latestSeen, threadId, client]);

  const activate = (focus = false): void => {
    store.set({ active: { id: threadId, focus } });
    if (editor && tracker) revealThread(editor, tracker, threadId);
  };
  const show = (): void => {
    activate();
    if (!matchMedia(BESIDE_THE_DOCUMENT).matches) showPanel(null);
  };
  const copyLink = async (): Promise<void> => {
    const link = `${location.origin}${location.pathname}?comment=${threadId}`;
    if (await copyText(link)) toast.success("Link copied");
    else toast.error(`This browser would not copy the link: ${link}`);
  };

  return (
    <article
      ref={card}
      tabIndex={-1}
      aria-label={`Thread on ${quote === null ? "the whole room" : `“${quote.slice(0, 80)}”`}`}
      aria-current={active ? true : undefined}
      className={clsx("card flex scroll-my-3 flex-col gap-3 p-3", active && "border-accent")}
      onClick={({ target }) => {
        // Buttons do their own work, and React brings a dialog's clicks here too.
        const isOnCard = target instanceof Element && card.current?.contains(target) && !target.closest("button, a");
        if (isOnCard && !active) activate();
      }}
    >
      <div className="flex items-start gap-0.5">
        <Quote text={quote} isGone={goneIds.includes(threadId)} onShow={show} />
        <IconButton icon={Link} size="sm" label="Copy link" onClick={() => void copyLink()} />
        {mayComment && <ResolveButton thread={thread} />}
      </div>
      <ol className="flex flex-col gap-3">
        {comments.map((comment) => (
          <CommentItem key={comment.id} comment={comment} />
        ))}
      </ol>
      {resolved && (
        <p className="text-[13px] text-muted">
          Resolved by {resolved.by.name} <RelativeTime value={resolved.at} />
        </p>
      )}
      {mayComment && active && (
        <CommentForm
          label="Reply"
          action={resolved ? "Reply and reopen" : "Send"}
          draftKey={threadId}
          send={(text) => client.comments.reply.mutate({ threadId, text })}
        />
      )}
      {mayComment && !active && (
        <Button size="sm" variant="ghost" className="-my-1 -ml-2.5 self-start" onClick={() => activate(true)}>
          Reply
        </Button>
      )}
    </article>
  );
}
