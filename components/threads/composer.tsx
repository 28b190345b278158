import { useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { BUILT_IN_AGENT } from "@/lib/agents";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { describeProvider } from "../blocks/describe-provider";
import { Button } from "../ui/button";
import { Form, FormError } from "../ui/form";
import { Select, Textarea } from "../ui/input";
import { useDraft } from "../room-state/use-draft";

const NOBODY = "";

interface Props {
  label: string;
  roomId: string;
  threadId?: string;
  isPrivate: boolean;
  /** The agent that the thread asked last. */
  lastAgent?: string;
  onPosted?: (threadId: string) => void;
  children?: ReactNode;
}

export function Composer({ label, roomId, threadId, isPrivate, lastAgent, onPosted, children }: Props): ReactNode {
  const trpc = useTRPC();
  const { data: agents = [] } = useQuery(trpc.agents.list.queryOptions());
  const [text, setText] = useDraft(threadId ?? roomId);
  const [chosen, setChosen] = useState<string>();
  // As in the document, a message can begin with its agent's mention.
  const [mention = "", word] = /^\s*@([\w-]+)\s+/.exec(text) ?? [];
  const mentioned = agents.find(({ name }) => name === word?.toLowerCase());
  const agent = mentioned ?? agents.find(({ name }) => name === (chosen ?? lastAgent ?? BUILT_IN_AGENT));
  const post = useMutation(
    trpc.threads.post.mutationOptions({
      ...showsOwnError,
      onSuccess(posted) {
        setText("");
        onPosted?.(posted.threadId);
      },
    }),
  );
  const send = (): void => {
    if (post.isPending || !text.trim()) return;
    post.mutate({
      roomId,
      threadId,
      isPrivate,
      agent: agent?.name,
      text: mentioned ? text.slice(mention.length) : text,
    });
  };
  return (
    <div className="shrink-0 border-t p-3">
      <Form onSubmit={send}>
        <Textarea
          aria-label={label}
          placeholder={label}
          dir="auto"
          autoFocus
          value={text}
          readOnly={post.isPending}
          onChange={({ target }) => setText(target.value)}
          onKeyDown={(event) => {
            if (event.key !== "Enter" || event.shiftKey || event.nativeEvent.isComposing) return;
            event.preventDefault();
            send();
          }}
        />
        {children}
        <FormError error={post.error} />
        <div className="flex gap-2">
          <Select
            aria-label="Who answers"
            className="grow"
            value={agent?.name ?? NOBODY}
            disabled={Boolean(mentioned)}
            onChange={({ target }) => setChosen(target.value)}
          >
            {agents.map(({ name, provider }) => (
              <option key={name} value={name}>
                @{name} · {describeProvider(provider)}
              </option>
            ))}
            <option value={NOBODY}>No agent</option>
          </Select>
          <Button type="submit" variant="primary" className="h-9!" disabled={!text.trim()} pending={post.isPending}>
            Send
          </Button>
        </div>
      </Form>
    </div>
  );
}
