import { currentActor } from "../platform/actor";
import { beforeCommit, type Db, inWorkspace } from "../platform/database";
import { append, type Detail, type JournalEvent, lockJournal, type NewEntry } from "./append";

export type { JournalEvent };

const pending = new WeakMap<Db, NewEntry[]>();

/**
 * Adds an entry that commits with the transaction, or not at all (P8). Entries are written last, so the journal's lock
 * is always the last one taken, and cannot deadlock with a row's.
 */
export function record(db: Db, event: JournalEvent): void {
  const entry = { event, actor: currentActor() };
  if (pending.get(db)?.push(entry)) return;
  const entries = [entry];
  pending.set(db, entries);
  beforeCommit(db, async () => append(db, await lockJournal(db), entries));
}

/** For a decision that changes nothing else. Resolves once the entry is committed. */
export function recordNow(event: JournalEvent): Promise<void> {
  return inWorkspace((db) => Promise.resolve(record(db, event)));
}

/**
 * For details that a run's model would choose, such as the fields of a query. Admins write agents' instructions and
 * read the journal, so a model could spell out a cell to them in those. A run's stored steps hold them, under its label.
 */
export function unlessInRun(details: Record<string, Detail>): Record<string, Detail> {
  const actor = currentActor();
  return actor.kind === "member" && actor.runId ? {} : details;
}
