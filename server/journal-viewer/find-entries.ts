import type { JournalFilter } from "@/lib/journal/filter";
import { lineColumns, lineOf } from "../journal/export-journal";
import type { Db } from "../platform/database";
import type { Prisma } from "../platform/generated/client";

export interface JournalPageRequest extends JournalFilter {
  /** Only entries with a lower number. */
  before?: number;
  limit: number;
}

/**
 * Entries are ordered by number, and the clock can step back. So the index of times gives the numbers to look between,
 * or Postgres would walk through every later entry. Counting keeps it from doing just that to find the two ends.
 */
async function withinTimes(db: Db, { since, until }: JournalFilter): Promise<Prisma.JournalEntryWhereInput> {
  if (!since && !until) return {};
  const at = { gte: since, lt: until };
  const { _min, _max } = await db.journalEntry.aggregate({
    where: { at },
    _min: { seq: true },
    _max: { seq: true },
    _count: true,
  });
  return { at, seq: { gte: _min.seq ?? 0, lte: _max.seq ?? 0 } };
}

/** The lines of the newest `limit` entries that match, newest first. */
export async function findLines(db: Db, request: JournalPageRequest): Promise<string[]> {
  const { type, person, run, dataset, tool, before, limit } = request;
  const conditions = [
    { ...(type?.includes(".") ? { type } : { kind: type }), runId: run, datasetId: dataset, tool, seq: { lt: before } },
    await withinTimes(db, request),
  ];
  const found = new Map<number, string>();
  // Each side is read in order from its own index, which one query with OR could not do.
  for (const side of person ? [{ personId: person }, { subjectId: person }] : [{}]) {
    const entries = await db.journalEntry.findMany({
      where: { AND: [...conditions, side] },
      orderBy: { seq: "desc" },
      take: limit,
      select: { seq: true, ...lineColumns },
    });
    for (const entry of entries) found.set(entry.seq, lineOf(entry));
  }
  return [...found]
    .sort(([a], [b]) => b - a)
    .slice(0, limit)
    .map(([, line]) => line);
}
