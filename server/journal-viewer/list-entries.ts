import { journalLineSchema } from "@/lib/journal/entry";
import { currentAdmin } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { describeEntry, type EntryView } from "./describe-entry";
import { findLines, type JournalPageRequest } from "./find-entries";
import { readNames } from "./read-names";

/** The newest come first. `next` is the `before` of the following page. */
export function listEntries(request: JournalPageRequest): Promise<{ entries: EntryView[]; next: number | null }> {
  currentAdmin();
  return inWorkspace(async (db) => {
    const lines = await findLines(db, { ...request, limit: request.limit + 1 });
    const entries = lines.slice(0, request.limit).map((line) => journalLineSchema.parse(JSON.parse(line)));
    const names = await readNames(db, entries);
    return {
      entries: entries.map((entry) => describeEntry(entry, names)),
      next: lines.length > request.limit ? (entries.at(-1)?.seq ?? null) : null,
    };
  });
}
