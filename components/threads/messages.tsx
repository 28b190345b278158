import type { ReactNode } from "react";
import type { Outputs } from "@/server/api/router";
import { BlockCard } from "../blocks/block-card";
import { Avatar } from "../ui/avatar";
import { RelativeTime } from "../ui/relative-time";

interface Props {
  messages: Outputs["threads"]["get"]["messages"];
  /** Buttons for an answer's corner. */
  actionsFor?: (blockId: string) => ReactNode;
}

/** Laid out from the bottom, so that it stays at its end while an answer grows. */
export function Messages({ messages, actionsFor }: Props): ReactNode {
  return (
    <div
      role="log"
      aria-label="Messages"
      tabIndex={0}
      className="flex min-h-0 grow flex-col-reverse overflow-y-auto -outline-offset-2"
    >
      <ol className="mb-auto flex flex-col gap-5 p-4">
        {messages.map(({ id, author, text, blockId, createdAt }) => (
          <li key={id} className="flex flex-col gap-2">
            <p className="flex items-center gap-2 text-[13px]">
              <Avatar person={author} />
              <span className="truncate font-medium">{author.name}</span>
              <RelativeTime value={createdAt} className="shrink-0 text-muted" />
            </p>
            <p dir="auto" className="whitespace-pre-wrap wrap-anywhere">
              {text}
            </p>
            {blockId && <BlockCard id={blockId} actions={actionsFor?.(blockId)} />}
          </li>
        ))}
      </ol>
    </div>
  );
}
