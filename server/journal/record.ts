import { createHash, sign } from "node:crypto";
import canonicalize from "canonicalize";
import { FIRST_PREVIOUS_HASH } from "@/lib/journal-entry";
import { type Actor, currentActor, currentWorkspaceId } from "../platform/actor";
import { beforeCommit, type Db, inWorkspace } from "../platform/database";
import { signingKey } from "./signing-key";

type Detail = string | number | boolean | null | undefined | readonly string[];

/** Admins read the journal without being cleared, so details are ids, names and codes: never a value or labelled text. */
export interface JournalEvent {
  type: `${string}.${string}`;
  [detail: string]: Detail;
}

const pending = new WeakMap<Db, { event: JournalEvent; actor: Actor }[]>();

/**
 * Adds an entry that commits with the transaction, or not at all (P8). Entries are written last, so the journal's lock
 * is always the last one taken, and cannot deadlock with a row's.
 */
export function record(db: Db, event: JournalEvent): void {
  const entry = { event, actor: currentActor() };
  if (pending.get(db)?.push(entry)) return;
  const entries = [entry];
  pending.set(db, entries);
  beforeCommit(db, () => append(db, entries));
}

function describeActor(actor: Actor): Record<string, string | undefined> {
  if (actor.kind !== "member") return { kind: actor.kind };
  const { kind, personId, via, runId } = actor;
  return { kind, personId, via: via.kind, playedBy: via.kind === "sample" ? via.creatorId : undefined, runId };
}

async function append(db: Db, entries: { event: JournalEvent; actor: Actor }[]): Promise<void> {
  const workspaceId = currentWorkspaceId();
  await db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`journal ${workspaceId}`}, 0))`;
  const key = await signingKey(db);
  const last = await db.journalEntry.findFirst({ orderBy: { seq: "desc" }, select: { seq: true, hash: true } });
  let { seq, hash } = last ?? { seq: 0, hash: FIRST_PREVIOUS_HASH };
  const at = new Date().toISOString();
  const data = entries.map(({ event: { type, ...details }, actor }) => {
    seq += 1;
    const entry = {
      workspaceId,
      seq,
      previous: hash,
      key: key.publicKey,
      at,
      type,
      actor: describeActor(actor),
      details,
    };
    const body = canonicalize(entry) ?? "";
    hash = createHash("sha256").update(body).digest("hex");
    const signature = sign(null, Buffer.from(hash, "hex"), key.privateKey).toString("hex");
    const datasetId = typeof details.datasetId === "string" ? details.datasetId : null;
    return { seq, type, datasetId, body, hash, signature };
  });
  await db.journalEntry.createMany({ data });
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
