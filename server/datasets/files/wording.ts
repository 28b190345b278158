import type { Notice, RawRecord } from "./records";

const QUOTED_CHARS = 80;
const LISTED_ITEMS = 5;

export function quote(text: string): string {
  const chars = Array.from(text.slice(0, 2 * QUOTED_CHARS + 1).replace(/\p{Cc}+/gu, " "));
  return `"${chars.slice(0, QUOTED_CHARS).join("")}${chars.length > QUOTED_CHARS ? "…" : ""}"`;
}

export function list(items: readonly string[], most = LISTED_ITEMS): string {
  const more = items.length - most;
  return new Intl.ListFormat("en-GB").format(more > 0 ? [...items.slice(0, most), `${more} more`] : items);
}

export function listRecords(records: readonly RawRecord[]): string {
  return list(records.map(({ line, cells }) => `line ${line} (${quote(cells.filter(Boolean).join(", "))})`));
}

/** Gathers notices into one warning for each kind, however many lines it happens on. */
export function gatherNotices(): { notice: Notice; warnings: () => string[] } {
  const seen = new Map<string, { first: number; last: number; more: number }>();
  return {
    notice(what, line) {
      const lines = seen.get(what);
      if (!lines) seen.set(what, { first: line, last: line, more: 0 });
      else if (lines.last !== line) {
        lines.last = line;
        lines.more++;
      }
    },
    warnings: () =>
      [...seen].map(([what, { first, more }]) => `Line ${first}${more > 0 ? ` and ${more} more` : ""}: ${what}.`),
  };
}
