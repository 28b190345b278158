import { useMutation, useQueryClient } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { findMentions } from "@/lib/comments/mentions";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { useDraft } from "../room-state/use-draft";
import { Button } from "../ui/button";
import { Form, FormError } from "../ui/form";
import { MentionInput } from "./mention-input";
import { useMentionable } from "./use-mentionable";

interface Props<Sent> {
  label: string;
  /** Of the button. */
  action: string;
  /** What is typed outlasts the form under this key, until it is sent or cancelled. */
  draftKey: string;
  initial?: string;
  autoFocus?: boolean;
  send: (text: string) => Promise<Sent>;
  onSent?: (sent: Sent) => void;
  /** Escape keeps what was typed, and the button discards it. */
  onClose?: () => void;
}

/** The interface names the provider wherever a room's text may go to one. */
function Providers({ text }: { text: string }): ReactNode {
  const known = useMentionable();
  const named = findMentions(text, known).flatMap(({ kind, name }) => (kind === "agent" ? name : []));
  return known.agents
    .filter(({ name, provider }) => provider !== null && named.includes(name))
    .map(({ name, provider }) => (
      <p key={name} className="text-xs text-muted wrap-anywhere">
        For @{name} to reply, this thread goes to {provider}.
      </p>
    ));
}

export function CommentForm<Sent extends { warnings: string[] }>(props: Props<Sent>): ReactNode {
  const { label, action, draftKey, initial = "", autoFocus, send, onSent, onClose } = props;
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  // As JSON, since an emptied text is not the same as none.
  const [draft, setDraft] = useDraft(`comment ${draftKey}`);
  const text = draft ? (JSON.parse(draft) as string) : initial;
  const post = useMutation({
    ...showsOwnError,
    mutationFn: send,
    async onSuccess(sent) {
      sent.warnings.forEach((warning) => toast.warning(warning, { duration: 10_000 }));
      await queryClient.invalidateQueries(trpc.comments.list.queryFilter());
      setDraft("");
      onSent?.(sent);
    },
  });
  const submit = (): void => {
    if (!post.isPending && text.trim()) post.mutate(text);
  };
  const cancel = (): void => {
    setDraft("");
    onClose?.();
  };
  return (
    <Form onSubmit={submit} className="gap-2!">
      <MentionInput
        aria-label={label}
        placeholder={`${label}, or @ to mention`}
        autoFocus={autoFocus}
        value={text}
        readOnly={post.isPending}
        onChange={(next) => setDraft(JSON.stringify(next))}
        onKeyDown={(event) => {
          if (event.key === "Escape" && onClose) {
            event.stopPropagation();
            onClose();
          }
          // A phone's keyboard has no Shift+Enter, so there Enter breaks the line.
          if (event.key !== "Enter" || event.shiftKey || matchMedia("(pointer: coarse)").matches) return;
          event.preventDefault();
          submit();
        }}
      />
      <Providers text={text} />
      <FormError error={post.error} />
      {(onClose || text) && (
        <div className="flex justify-end gap-2">
          <Button size="sm" variant="ghost" onClick={cancel}>
            Cancel
          </Button>
          <Button type="submit" size="sm" variant="primary" disabled={!text.trim()} pending={post.isPending}>
            {action}
          </Button>
        </div>
      )}
    </Form>
  );
}
