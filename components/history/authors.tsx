import type { ReactNode } from "react";
import { authorName, type AuthorView } from "@/lib/history/version-view";
import { AgentAvatar, Avatar } from "../ui/avatar";

export function Authors({ authors }: { authors: AuthorView[] }): ReactNode {
  return (
    <span className="flex flex-wrap gap-x-3 gap-y-1 text-[13px] text-muted empty:hidden">
      {authors.map((author) => (
        <span key={`${author.id} ${author.agent}`} className="flex min-w-0 items-center gap-1.5 wrap-anywhere">
          {author.agent ? <AgentAvatar size="sm" /> : <Avatar person={author} size="sm" />}
          {authorName(author)}
        </span>
      ))}
    </span>
  );
}
