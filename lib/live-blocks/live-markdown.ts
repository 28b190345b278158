import { describeSource, escapeMarkdown, tableMarkdown } from "../blocks/block-markdown";
import type { QueryResult } from "../data/query";
import { describeGap } from "./describe-gap";
import type { LiveView } from "./live-view";

/** Stands in for a live block wherever its reader's own result has no place, as in what an agent reads. */
export const LIVE_PLACEHOLDER = "> Live block. It shows each reader the result of a query under their own grants.";

export interface LiveReading {
  view: LiveView;
  result: QueryResult | null;
  /** Why a query that the reader may run gave no result. */
  error?: string;
}

/** A live block as one reader sees it at one moment. A chart is written as its table. */
export function liveMarkdown({ view, result, error }: LiveReading): string {
  if (view.state === "sealed") {
    const sources = view.sources.length > 0 ? ` It draws on ${view.sources.map(describeSource).join("; ")}.` : "";
    return `> ${escapeMarkdown(`Sealed live block, pinned by ${view.pinnedBy}.${sources}`)}`;
  }
  const remarks = view.state === "broken" ? [view.problem] : [...view.gaps.map(describeGap), error ?? ""];
  const parts = [
    `**${escapeMarkdown(view.title || view.words).trim()}**`,
    result?.columns.length ? tableMarkdown(result) : "",
    ...remarks.filter(Boolean).map((remark) => `*${escapeMarkdown(remark).trim()}*`),
  ];
  return parts.filter(Boolean).join("\n\n");
}
