import * as Y from "yjs";
import { inWorkspace } from "../platform/database";
import { Prisma } from "../platform/generated/client";
import { addVersion, type Author, beginHistory, cutVersion, noteAuthors } from "./history/version-store";
import { announceEdit } from "./room-edited";

export interface Batch {
  updates: Uint8Array[];
  authors: Author[];
  /** Keep the text as a version before these updates. */
  versionFirst?: boolean;
  /** They restore that version. */
  restoredFrom?: number;
}

/** One statement reads the log, so it sees a compaction wholly or not at all. */
export async function readUpdates(roomId: string): Promise<Uint8Array[]> {
  const rows = await inWorkspace((db) => db.roomUpdate.findMany({ where: { roomId }, orderBy: { id: "asc" } }));
  return rows.map(({ data }) => data);
}

export function applyUpdates(document: Y.Doc, updates: Uint8Array[]): Y.Doc {
  document.transact(() => updates.forEach((update) => Y.applyUpdate(document, update)));
  return document;
}

/**
 * Safe to repeat, since Yjs ignores what it has already. A deleted room has nothing left to keep.
 * `announced` is what the last call returned.
 */
export async function appendUpdates(
  roomId: string,
  { updates, authors, versionFirst, restoredFrom }: Batch,
  announced?: Date,
): Promise<Date | undefined> {
  const data = new Uint8Array(Y.mergeUpdates(updates));
  try {
    return await inWorkspace(async (db) => {
      if (!announced) await beginHistory(db, roomId);
      if (versionFirst) await cutVersion(db, roomId);
      // First, since it takes the lock that keeps a version from being cut between the edits and their authors.
      const due = await announceEdit(db, roomId, announced);
      await db.roomUpdate.createMany({ data: { roomId, data } });
      if (restoredFrom === undefined) await noteAuthors(db, roomId, authors);
      else await addVersion(db, roomId, { kind: "restore", authors, restoredFrom });
      return due;
    });
  } catch (error) {
    const roomIsGone = error instanceof Prisma.PrismaClientKnownRequestError && error.code === "P2003";
    if (!roomIsGone) throw error;
    return undefined;
  }
}

/**
 * Replaces the log by one snapshot, which sheds deleted text. It removes exactly the rows that it read: an append that
 * commits meanwhile may hold a lower id than some of them, so a range of ids would lose it.
 */
export function compactUpdates(roomId: string): Promise<void> {
  return inWorkspace(async (db) => {
    await db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`compact ${roomId}`}, 0))`;
    const rows = await db.roomUpdate.findMany({ where: { roomId }, orderBy: { id: "asc" } });
    if (rows.length < 2) return;
    const updates = rows.map(({ data }) => data);
    const snapshot = new Uint8Array(Y.encodeStateAsUpdate(applyUpdates(new Y.Doc(), updates)));
    await db.roomUpdate.createMany({ data: { roomId, data: snapshot, isSnapshot: true } });
    await db.roomUpdate.deleteMany({ where: { id: { in: rows.map(({ id }) => id) } } });
  });
}
