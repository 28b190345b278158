import type { JSONContent } from "@tiptap/core";
import { contentMarkdown, placeholderMarkdown } from "@/lib/blocks/block-markdown";
import { fileIdOf } from "@/lib/editor/file-address";
import { CarrelError } from "@/lib/errors";
import { LIVE_PLACEHOLDER } from "@/lib/live-blocks/live-markdown";
import { type Db, inWorkspace } from "../../platform/database";
import type { Prisma } from "../../platform/generated/client";
import { loadBlocks } from "../../rooms/blocks/block-store";
import { readDocument } from "../../rooms/documents";
import { slicesOf } from "../../rooms/files/room-files";
import { convert } from "../../rooms/markdown/convert";
import { withTitleHeading } from "../../rooms/markdown/title-heading";
import { jsonEntry, pathPart, type ZipEntry } from "./write-zip";

const OPEN_TO_ALL = { everyoneRole: { not: null }, trashedAt: null } satisfies Prisma.RoomWhereInput;
const byAge = { orderBy: { createdAt: "asc" } } as const;

export interface ExportedRoom {
  id: string;
  title: string;
  /** Null at the top level, and inside a room that is left out. */
  parentId: string | null;
  folder: string;
  /** Why its text is missing, if it is. */
  problem?: string;
}

function withFilePaths(json: JSONContent, paths: Map<string | undefined, string>): JSONContent {
  const relink = (key: string, value: unknown): unknown =>
    key === "src" || key === "href" ? (paths.get(fileIdOf(value)) ?? value) : value;
  return JSON.parse(JSON.stringify(json), relink) as JSONContent;
}

/** A block that is not among the `opened` ones is a placeholder. */
async function markdownOf(
  { id, title }: ExportedRoom,
  filePaths: Map<string, string>,
  opened: Map<string, string>,
): Promise<string> {
  const { json, titleIsHeading, blockIds, liveBlockIds } = await readDocument(id);
  const blocks = [
    ...blockIds.map((blockId): [string, string] => [blockId, opened.get(blockId) ?? placeholderMarkdown(undefined)]),
    ...liveBlockIds.map((blockId): [string, string] => [blockId, LIVE_PLACEHOLDER]),
  ];
  const linked = withFilePaths(json, filePaths);
  return `${await convert("write", { json: titleIsHeading ? withTitleHeading(linked, title) : linked, blocks })}\n`;
}

/** An agent's reply is a block, of which only the id is here. */
function readComments(db: Db, roomId: string): Promise<unknown[]> {
  const comments = {
    select: { authorId: true, text: true, blockId: true, createdAt: true, editedAt: true },
    orderBy: { position: "asc" },
  } as const;
  const select = { id: true, quote: true, resolvedAt: true, resolvedById: true, comments };
  return db.commentThread.findMany({ where: { roomId }, select, ...byAge });
}

/** All of a room that carries a label, or that not each of its readers may see. */
async function readSealed(db: Db, roomId: string): Promise<{ lists: object; opened: Map<string, string> }> {
  const blocks = (await loadBlocks(db, { roomId })).map(({ id, place, privateToId, byline, content }) => {
    return { id, place, privateToId, byline, ...content.forStorage() };
  });
  const live = await db.liveBlock.findMany({ where: { roomId }, ...byAge });
  const messages = { select: { authorId: true, text: true, blockId: true, createdAt: true }, ...byAge };
  const select = { id: true, starterId: true, isPrivate: true, messages };
  return {
    lists: {
      blocks,
      "live-blocks": live.map(({ id, pinnerId, pin, label }) => ({
        id,
        pinnerId,
        label,
        pin: JSON.parse(pin) as unknown,
      })),
      threads: await db.thread.findMany({ where: { roomId }, select, ...byAge }),
    },
    opened: new Map(blocks.map(({ id, content }) => [id, `> Sealed block ${id}:\n\n${contentMarkdown(content)}`])),
  };
}

async function* oneRoom(room: ExportedRoom, everything: boolean): AsyncGenerator<ZipEntry, void> {
  const { id: roomId, folder } = room;
  const select = { id: true, name: true, size: true };
  const files = await inWorkspace((db) => db.roomFile.findMany({ where: { roomId }, select, ...byAge }));
  const pathOf = ({ id, name }: { id: string; name: string }): string => `files/${pathPart(name, id)}`;
  const sealed = everything ? await inWorkspace((db) => readSealed(db, roomId)) : undefined;
  try {
    const paths = new Map(files.map((file) => [file.id, pathOf(file)]));
    yield {
      path: `${folder}/room.md`,
      content: await markdownOf(room, paths, sealed?.opened ?? new Map<string, string>()),
    };
  } catch (error) {
    // One document that cannot be written must not cost the workspace its export.
    if (!(error instanceof CarrelError) || error.code === "unavailable") throw error;
    room.problem = error.message;
  }
  const lists = { comments: await inWorkspace((db) => readComments(db, roomId)), ...sealed?.lists };
  for (const [name, list] of Object.entries(lists))
    if (list.length > 0) yield jsonEntry(`${folder}/${name}.json`, list);
  for (const file of files) yield { path: `${folder}/${pathOf(file)}`, content: slicesOf(file) };
}

/** A folder for each room that every member can open, or for `everything`, for each room. */
export async function* roomEntries(everything: boolean): AsyncGenerator<ZipEntry, ExportedRoom[]> {
  const where = everything ? {} : OPEN_TO_ALL;
  const listed = await inWorkspace((db) => db.room.findMany({ where, select: { id: true }, ...byAge }));
  const ids = new Set<string | null>(listed.map(({ id }) => id));
  const select = { id: true, title: true, parentId: true, ownerId: true, everyoneRole: true, trashedAt: true };
  const shares = everything && { select: { personId: true, role: true } };
  const rooms: ExportedRoom[] = [];
  for (const { id } of listed) {
    // Read at its turn, since its owner may have closed it while a long download went on.
    const row = await inWorkspace((db) =>
      db.room.findFirst({ where: { id, ...where }, select: { ...select, shares } }),
    );
    if (!row) continue;
    const room = {
      ...row,
      parentId: ids.has(row.parentId) ? row.parentId : null,
      folder: `rooms/${pathPart(row.title, id)}`,
    };
    rooms.push(room);
    yield* oneRoom(room, everything);
  }
  return rooms;
}
