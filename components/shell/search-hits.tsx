import { keepPreviousData, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { FileText, LockOpen } from "lucide-react";
import type { ReactNode } from "react";
import type { Outputs } from "@/server/api/router";
import { useTRPC } from "../api/trpc";
import { useSettled } from "../ui/use-settled";

export type Hit = Outputs["search"]["find"][number];

const TYPING_PAUSE_MS = 150;

/** Snippets can hold sealed content, so none is kept once the palette has closed. */
export function useHits(typed: string): UseQueryResult<Hit[], { message: string }> {
  const text = useSettled(typed.trim(), TYPING_PAUSE_MS);
  return useQuery(
    useTRPC().search.find.queryOptions(
      { text },
      { enabled: text !== "", gcTime: 0, placeholderData: keepPreviousData },
    ),
  );
}

export function HitRow({ hit: { title, blockId, snippet, marks } }: { hit: Hit }): ReactNode {
  const edges = [0, ...marks.flat(), snippet.length];
  return (
    <>
      {blockId ? (
        <LockOpen role="img" aria-label="In a sealed block" className="text-muted" />
      ) : (
        <FileText className="text-muted" />
      )}
      <span className="min-w-0 py-1.5">
        <span className="block truncate">{title}</span>
        <span dir="auto" className="line-clamp-2 text-[13px] text-muted wrap-anywhere">
          {edges.slice(1).map((end, at) =>
            at % 2 === 0 ? (
              snippet.slice(edges[at], end)
            ) : (
              <mark key={at} className="bg-transparent font-semibold text-ink">
                {snippet.slice(edges[at], end)}
              </mark>
            ),
          )}
        </span>
      </span>
    </>
  );
}
