import { currentAdmin } from "../platform/actor";
import { inWorkspace } from "../platform/database";

const PAGE_ENTRIES = 1000;

/** One page of the journal as JSON Lines. `next` is the `after` of the following page. */
export async function exportJournal(after: number): Promise<{ lines: string[]; next: number | null }> {
  currentAdmin();
  const entries = await inWorkspace((db) =>
    db.journalEntry.findMany({ where: { seq: { gt: after } }, orderBy: { seq: "asc" }, take: PAGE_ENTRIES }),
  );
  return {
    lines: entries.map(({ body, hash, signature }) =>
      JSON.stringify({ ...(JSON.parse(body) as object), hash, signature }),
    ),
    next: entries.length === PAGE_ENTRIES ? after + PAGE_ENTRIES : null,
  };
}
