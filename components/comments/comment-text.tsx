import { Fragment, type ReactNode } from "react";
import type { Comment } from "./comment-state";

/** An address ends before the punctuation of its sentence. */
const ADDRESS = /(https?:\/\/[^\s<>"]*[^\s<>".,;:!?')\]])/;

function withLinks(text: string): ReactNode[] {
  return text.split(ADDRESS).map((part, at) =>
    at % 2 === 0 ? (
      part
    ) : (
      <a key={at} href={part} target="_blank" rel="noopener noreferrer" className="link">
        {part}
      </a>
    ),
  );
}

/** As it was typed, with its mentions marked and its web addresses as links that show the whole address. */
export function CommentText({ comment: { text, mentions } }: { comment: Comment }): ReactNode {
  const marked = mentions.filter(({ kind }) => kind !== "unclear");
  return (
    <p dir="auto" className="whitespace-pre-wrap wrap-anywhere">
      {marked.map(({ name, start }, at) => (
        <Fragment key={start}>
          {withLinks(text.slice(marked[at - 1]?.end ?? 0, start))}
          <bdi className="rounded bg-accent-soft px-0.5 font-medium text-accent">@{name}</bdi>
        </Fragment>
      ))}
      {withLinks(text.slice(marked.at(-1)?.end ?? 0))}
    </p>
  );
}
