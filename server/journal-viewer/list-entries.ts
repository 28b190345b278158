import { type JournalLine, journalLineSchema } from "@/lib/journal/entry";
import { currentAdmin } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { describeEntry, type EntryView } from "./describe-entry";
import { findLines, type JournalPageRequest } from "./find-entries";
import { type Names, readNames } from "./read-names";

/** The newest come first. `next` is the `before` of the following page. */
export interface EntryPage {
  entries: EntryView[];
  next: number | null;
}

/** Checks no access. */
export async function pageOfEntries(
  db: Db,
  request: JournalPageRequest,
  namesFor: (entries: JournalLine[]) => Promise<Names>,
): Promise<EntryPage> {
  const lines = await findLines(db, { ...request, limit: request.limit + 1 });
  const entries = lines.slice(0, request.limit).map((line) => journalLineSchema.parse(JSON.parse(line)));
  const names = await namesFor(entries);
  return {
    entries: entries.map((entry) => describeEntry(entry, names)),
    next: lines.length > request.limit ? (entries.at(-1)?.seq ?? null) : null,
  };
}

export function listEntries(request: JournalPageRequest): Promise<EntryPage> {
  currentAdmin();
  return inWorkspace((db) => pageOfEntries(db, request, (entries) => readNames(db, entries)));
}
