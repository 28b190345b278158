import { createHash } from "node:crypto";
import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";
import * as Y from "yjs";
import { z } from "zod";
import { BODY_FIELD } from "@/lib/editor/schema";
import { CarrelError } from "@/lib/errors";
import { readTree, type Tree } from "@/lib/editor/tree";
import { audienceOf } from "../../access/room-access";
import type { Db } from "../../platform/database";
import { publish } from "../../platform/events";
import { lockLog } from "../room-edited";

/** `agent` is empty when the person wrote it themselves, and both are when the server did. */
export const authorsSchema = z.array(z.object({ personId: z.string(), agent: z.string() }));
export type Author = z.infer<typeof authorsSchema>[number];

export function distinctAuthors(authors: Author[]): Author[] {
  return [...new Map(authors.map(({ personId, agent }) => [`${personId} ${agent}`, { personId, agent }])).values()];
}

export async function publishHistory(db: Db, roomId: string): Promise<void> {
  await publish(db, { topic: "history", id: roomId, personIds: await audienceOf(db, roomId) });
}

/** Commits with the edits, so neither a crash nor a compaction loses who made them. The log's lock must be held. */
export async function noteAuthors(db: Db, roomId: string, authors: Author[]): Promise<void> {
  const data = distinctAuthors(authors).map((author) => ({ roomId, ...author }));
  const { count } = await db.recentAuthor.createMany({ data, skipDuplicates: true });
  if (count > 0) await publishHistory(db, roomId);
}

export function recentAuthors(db: Db, roomId: string): Promise<(Author & { since: Date })[]> {
  return db.recentAuthor.findMany({ where: { roomId }, orderBy: [{ since: "asc" }, { personId: "asc" }] });
}

export async function lastEditAt(db: Db, roomId: string): Promise<Date | null> {
  return (await db.roomUpdate.aggregate({ where: { roomId }, _max: { createdAt: true } }))._max.createdAt;
}

interface NewVersion {
  kind: "start" | "edit" | "restore";
  authors?: Author[];
  restoredFrom?: number;
}

/** Keeps the committed text as a version, unless the last one has the same. It holds blocks' ids, never their content (P6). */
export async function addVersion(db: Db, roomId: string, { kind, authors, restoredFrom }: NewVersion): Promise<void> {
  await lockLog(db, roomId);
  const rows = await db.roomUpdate.findMany({ where: { roomId }, orderBy: { id: "asc" } });
  const at = rows.at(-1)?.createdAt;
  if (!at) return;
  const document = new Y.Doc();
  document.transact(() => rows.forEach(({ data }) => Y.applyUpdate(document, data)));
  const json = JSON.stringify(readTree(document.getXmlFragment(BODY_FIELD)));
  const hash = createHash("sha256").update(json).digest("hex");
  const last = await db.roomVersion.findFirst({ where: { roomId }, orderBy: { number: "desc" }, omit: { text: true } });
  if (kind === "start" || last?.hash !== hash) {
    await db.roomVersion.createMany({
      data: {
        roomId,
        number: (last?.number ?? 0) + 1,
        kind,
        restoredFrom,
        hash,
        at,
        authors: distinctAuthors(authors ?? (await recentAuthors(db, roomId))),
        text: new Uint8Array(await promisify(gzip)(json)),
      },
    });
  }
  await db.recentAuthor.deleteMany({ where: { roomId } });
  await publishHistory(db, roomId);
}

/** Makes a version of the edits since the last one, if there are any. */
export async function cutVersion(db: Db, roomId: string): Promise<void> {
  await lockLog(db, roomId);
  if (await db.recentAuthor.count({ where: { roomId } })) await addVersion(db, roomId, { kind: "edit" });
}

/** Before a room's first edit, keeps what it began with, however it was made. */
export async function beginHistory(db: Db, roomId: string): Promise<void> {
  const hasBegun = (): Promise<unknown> => db.roomVersion.findFirst({ where: { roomId }, select: { number: true } });
  if (await hasBegun()) return;
  await lockLog(db, roomId);
  const room = await db.room.findUnique({ where: { id: roomId } });
  if (!room || (await hasBegun())) return;
  // Who wrote in a room before history was kept is not known.
  const editedLater = {
    roomId,
    OR: [{ isSnapshot: false }, { createdAt: { gt: new Date(+room.createdAt + 60_000) } }],
  };
  const authors = (await db.roomUpdate.count({ where: editedLater })) ? [] : [{ personId: room.ownerId, agent: "" }];
  await addVersion(db, roomId, { kind: "start", authors });
}

/** Checks no access. */
export async function versionText(db: Db, roomId: string, number: number): Promise<Tree[]> {
  const version = await db.roomVersion.findFirst({ where: { roomId, number } });
  if (!version) throw new CarrelError("not_found", `This room has no version ${number}, or no longer keeps it.`);
  return JSON.parse((await promisify(gunzip)(version.text)).toString()) as Tree[];
}
