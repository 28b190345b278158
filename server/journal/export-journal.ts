import { CarrelError } from "@/lib/errors";
import { currentAdmin } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import type { JournalEntry } from "../platform/generated/client";

const PAGE_ENTRIES = 1000;

export const lineColumns = { body: true, hash: true, signature: true } as const;

export function lineOf({ body, hash, signature }: Pick<JournalEntry, keyof typeof lineColumns>): string {
  return JSON.stringify({ ...(JSON.parse(body) as object), hash, signature });
}

export async function linesAfter(db: Db, after: number, count: number): Promise<string[]> {
  const where = { seq: { gt: after } };
  return (await db.journalEntry.findMany({ where, orderBy: { seq: "asc" }, take: count, select: lineColumns })).map(
    lineOf,
  );
}

export async function lastSeq(db: Db): Promise<number> {
  return (await db.journalEntry.findFirst({ orderBy: { seq: "desc" }, select: { seq: true } }))?.seq ?? 0;
}

/** One page of the journal as JSON Lines. `next` is the `after` of the following page. */
export async function exportJournal(after: number): Promise<{ lines: string[]; next: number | null }> {
  currentAdmin();
  const lines = await inWorkspace((db) => linesAfter(db, after, PAGE_ENTRIES));
  return { lines, next: lines.length === PAGE_ENTRIES ? after + PAGE_ENTRIES : null };
}

/** The whole journal as text, a page at a time. Checks no access. */
export async function* journalText(): AsyncGenerator<string, void> {
  for (let after = 0; ; after += PAGE_ENTRIES) {
    const lines = await inWorkspace((db) => linesAfter(db, after, PAGE_ENTRIES));
    yield lines.map((line) => `${line}\n`).join("");
    if (lines.length < PAGE_ENTRIES) return;
  }
}

/** The last entry's line. Its signature covers its place and, through the hashes, every entry before it. */
export async function readHead(): Promise<{ seq: number; line: string }> {
  currentAdmin();
  const last = await inWorkspace((db) => db.journalEntry.findFirst({ orderBy: { seq: "desc" } }));
  if (!last) throw new CarrelError("not_found", "The journal has no entry yet.");
  return { seq: last.seq, line: lineOf(last) };
}

export async function countEntries(): Promise<number> {
  currentAdmin();
  return inWorkspace(lastSeq);
}
