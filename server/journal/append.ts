import { sign } from "node:crypto";
import { FIRST_PREVIOUS_HASH } from "@/lib/journal/entry";
import { type Actor, currentWorkspaceId } from "../platform/actor";
import type { Db } from "../platform/database";
import { hashEntry } from "./hash-entry";
import { createKey, openKey, type SigningKey } from "./signing-key";
import { scheduleDelivery } from "./webhook/schedule-delivery";

export type Detail = string | number | boolean | null | undefined | readonly string[];

/** Admins read the journal without being cleared, so details are ids, names and codes: never a value or labelled text. */
export interface JournalEvent {
  type: `${string}.${string}`;
  [detail: string]: Detail;
}

export interface NewEntry {
  event: JournalEvent;
  actor: Actor;
  /** For a rotation. Any other entry is signed by the tail's key. */
  key?: SigningKey;
}

/** The journal's end. It stays true until the transaction appends or ends. */
export interface Tail {
  seq: number;
  hash: string;
  key: SigningKey;
  webhookIdle: boolean;
}

interface LockedRow {
  seq: number | null;
  hash: string | null;
  publicKey: string | null;
  privateKey: string | null;
  webhookIdle: boolean;
}

/** Makes other writers wait for this transaction. After it, lock no row but the journal's own. */
export async function lockJournal(db: Db): Promise<Tail> {
  const [{ seq, hash, publicKey, privateKey, webhookIdle }] = await db.$queryRaw<
    [LockedRow]
  >`SELECT * FROM lock_journal()`;
  const key = publicKey && privateKey ? openKey(publicKey, privateKey) : await createKey(db, 1);
  return { seq: seq ?? 0, hash: hash ?? FIRST_PREVIOUS_HASH, key, webhookIdle };
}

function describeActor(actor: Actor): Record<string, string | undefined> {
  if (actor.kind === "system" && actor.operator) return { kind: "operator", personId: actor.operator.personId };
  if (actor.kind !== "member") return { kind: actor.kind };
  const { kind, personId, via, runId } = actor;
  return { kind, personId, via: via.kind, playedBy: via.kind === "sample" ? via.creatorId : undefined, runId };
}

function firstText(...details: Detail[]): string | undefined {
  return details.find((detail) => typeof detail === "string");
}

export async function append(db: Db, tail: Tail, entries: NewEntry[]): Promise<void> {
  const workspaceId = currentWorkspaceId();
  const at = new Date().toISOString();
  let previous = tail.hash;
  const data = entries.map(({ event: { type, ...details }, key = tail.key, ...entry }, index) => {
    const [seq, actor] = [tail.seq + index + 1, describeActor(entry.actor)];
    const { body, hash } = hashEntry({ workspaceId, seq, previous, key: key.publicKey, at, type, actor, details });
    previous = hash;
    return {
      seq,
      type,
      kind: type.slice(0, type.indexOf(".")),
      at,
      personId: actor.personId,
      subjectId: firstText(details.personId, details.holderId, details.askerId, details.toId),
      runId: firstText(actor.runId, details.runId),
      datasetId: firstText(details.datasetId),
      tool: firstText(details.tool),
      body,
      hash,
      signature: sign(null, Buffer.from(hash, "hex"), key.privateKey).toString("hex"),
    };
  });
  await db.journalEntry.createMany({ data });
  if (tail.webhookIdle) await scheduleDelivery(db);
}
