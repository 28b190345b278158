import { randomUUID } from "node:crypto";
import { checkRoomFileSize, fileAddress, type RoomFileView } from "@/lib/editor/file-address";
import { CarrelError } from "@/lib/errors";
import type { RoomAccess } from "@/lib/room-roles";
import { requireRoom } from "../../access/room-access";
import { record } from "../../journal/record";
import { currentWorkspaceId } from "../../platform/actor";
import { type Db, inWorkspace, inWorkspaceRaw } from "../../platform/database";
import { requireSpace } from "../../workspaces/storage";
import { mediaTypeOf } from "./media-type";

const SLICE_BYTES = 1024 * 1024;
const MAX_NAME_LENGTH = 200;
const select = { id: true, roomId: true, name: true, size: true, mediaType: true } as const;

const noSuchFile = (): CarrelError =>
  new CarrelError("not_found", "That file does not exist, or its room is not shared with you.");

export async function workspaceSlug(db: Db): Promise<string> {
  return (await db.workspace.findUniqueOrThrow({ where: { id: currentWorkspaceId() } })).slug;
}

/** Keeps the ending, and drops folders and the characters that can disguise an ending. */
function tidyName(given: string): string {
  const name = given.replace(/^.*[/\\]/s, "").replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "");
  return Array.from(name.trim()).slice(-MAX_NAME_LENGTH).join("") || "file";
}

/** A file in a room that the member cannot open is answered like one that does not exist. */
async function requireFile(db: Db, id: string, needed: RoomAccess): Promise<RoomFileView> {
  const file = await db.roomFile.findUnique({ where: { id }, select });
  if (!file) throw noSuchFile();
  await requireRoom(db, file.roomId, needed).catch((error: unknown) => {
    throw error instanceof CarrelError && error.code === "not_found" ? noSuchFile() : error;
  });
  return { ...file, address: fileAddress(await workspaceSlug(db), id) };
}

export async function storeRoomFile(
  roomId: string,
  givenName: string,
  source: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<RoomFileView> {
  const name = tidyName(givenName);
  const admit = (): Promise<unknown> => inWorkspace((db) => requireRoom(db, roomId, "editor"));
  await admit();
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of source) {
    checkRoomFileSize(name, (size += piece.length));
    pieces.push(piece);
  }
  // A slow upload can outlast its sender's access.
  await admit();
  await inWorkspace((db) => requireSpace(db, size));
  const [id, bytes] = [randomUUID(), Buffer.concat(pieces)];
  // Prisma would spell the bytes out as text.
  const insert = `INSERT INTO "RoomFile" (id, "roomId", name, size, "mediaType", data) VALUES ($1, $2, $3, $4, $5, $6)`;
  await inWorkspaceRaw((client) => client.query(insert, [id, roomId, name, size, mediaTypeOf(bytes), bytes]));
  // Another file may have taken the same space meanwhile.
  await inWorkspace(requireSpace).catch(async (error: unknown) => {
    await inWorkspace((db) => db.roomFile.deleteMany({ where: { id } }));
    throw error;
  });
  return inWorkspace((db) => requireFile(db, id, "viewer"));
}

/** Checks no access. */
export async function* slicesOf({ id, size }: Pick<RoomFileView, "id" | "size">): AsyncGenerator<Buffer, void> {
  const slice = `SELECT substring(data FROM $2::int FOR ${SLICE_BYTES}) AS bytes FROM "RoomFile" WHERE id = $1`;
  for (let at = 0; at < size; at += SLICE_BYTES) {
    const { rows } = await inWorkspaceRaw((client) => client.query<{ bytes: Buffer }>(slice, [id, at + 1]), "pool");
    if (!rows[0]) throw noSuchFile();
    yield rows[0].bytes;
  }
}

export async function openRoomFile(id: string): Promise<RoomFileView & { slices: AsyncGenerator<Buffer, void> }> {
  const file = await inWorkspace((db) => requireFile(db, id, "viewer"));
  return { ...file, slices: slicesOf(file) };
}

/** The whole file, for an export. Undefined when it is gone, or the member cannot open its room. */
export async function readRoomFile(id: string): Promise<(RoomFileView & { bytes: Buffer }) | undefined> {
  try {
    const { slices, ...file } = await openRoomFile(id);
    const pieces: Buffer[] = [];
    for await (const piece of slices) pieces.push(piece);
    return { ...file, bytes: Buffer.concat(pieces) };
  } catch (error) {
    if (error instanceof CarrelError && error.code === "not_found") return undefined;
    throw error;
  }
}

/** Oldest first, with those that the document no longer shows. */
export function listRoomFiles(roomId: string): Promise<RoomFileView[]> {
  return inWorkspace(async (db) => {
    await requireRoom(db, roomId, "viewer");
    const slug = await workspaceSlug(db);
    const files = await db.roomFile.findMany({ where: { roomId }, select, orderBy: { createdAt: "asc" } });
    return files.map((file) => ({ ...file, address: fileAddress(slug, file.id) }));
  });
}

export function deleteRoomFile(fileId: string): Promise<void> {
  return inWorkspace(async (db) => {
    const { roomId } = await requireFile(db, fileId, "editor");
    await db.roomFile.deleteMany({ where: { id: fileId } });
    record(db, { type: "room.file_deleted", roomId, fileId });
  });
}
