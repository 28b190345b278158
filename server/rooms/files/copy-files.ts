import { randomUUID } from "node:crypto";
import type { JSONContent } from "@tiptap/core";
import { fileAddress, fileIdOf } from "@/lib/editor/file-address";
import { requireRoom, roomsOpenTo } from "../../access/room-access";
import { currentMember } from "../../platform/actor";
import { type Db, inWorkspace } from "../../platform/database";
import { requireSpace } from "../../workspaces/storage";
import { workspaceSlug } from "./room-files";

/** Gives each copy's address by the original's. A file that is in the room already, or closed to the member, is left out. */
async function copyFiles(db: Db, addresses: string[], roomId: string): Promise<Map<string, string>> {
  await requireRoom(db, roomId, "editor");
  const ids = addresses.flatMap((address) => fileIdOf(address) ?? []);
  const where = { id: { in: ids }, roomId: { not: roomId }, room: roomsOpenTo(currentMember().personId) };
  const slug = await workspaceSlug(db);
  const copies = new Map<string, string>();
  const files = await db.roomFile.findMany({ where, select: { id: true, size: true } });
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  if (bytes > 0) await requireSpace(db, bytes);
  for (const { id } of files) {
    const copyId = randomUUID();
    await db.$executeRaw`
      INSERT INTO "RoomFile" (id, "roomId", name, size, "mediaType", data)
      SELECT ${copyId}, ${roomId}, name, size, "mediaType", data FROM "RoomFile" WHERE id = ${id}`;
    copies.set(fileAddress(slug, id), fileAddress(slug, copyId));
  }
  return copies;
}

/** For what was pasted from another room, whose readers may not be this room's. */
export async function adoptFiles(roomId: string, addresses: string[]): Promise<Record<string, string>> {
  return Object.fromEntries(await inWorkspace((db) => copyFiles(db, addresses, roomId)));
}

/**
 * Copies the files that a document shows or links to into a room, which must exist, and gives the document with the
 * copies' addresses. Files that were taken out of the document stay behind.
 */
export async function copyRoomFiles(db: Db, document: JSONContent, toRoomId: string): Promise<JSONContent> {
  const addresses: string[] = [];
  const isAddress = (key: string, value: unknown): value is string =>
    (key === "src" || key === "href") && fileIdOf(value) !== undefined;
  const json = JSON.stringify(document, (key, value: unknown) => {
    if (isAddress(key, value)) addresses.push(value);
    return value;
  });
  const copies = await copyFiles(db, addresses, toRoomId);
  return JSON.parse(json, (key, value: unknown) =>
    isAddress(key, value) ? (copies.get(value) ?? value) : value,
  ) as JSONContent;
}
