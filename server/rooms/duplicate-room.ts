import { randomUUID } from "node:crypto";
import type { JSONContent } from "@tiptap/core";
import * as Y from "yjs";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { buildNode, fromJson, readTree, toJson } from "@/lib/editor/tree";
import { MAX_TITLE_LENGTH } from "@/lib/editor/room-socket";
import { BODY_FIELD } from "@/lib/editor/schema";
import { CarrelError } from "@/lib/errors";
import { allows } from "@/lib/room-roles";
import { roomTree } from "@/lib/room-tree";
import { requireRoom } from "../access/room-access";
import { record } from "../journal/record";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import { requireSpace } from "../workspaces/storage";
import { copyBlocks } from "./blocks/copy-blocks";
import { roomAddress } from "./create-room";
import { copyRoomFiles } from "./files/copy-files";
import { withDocument } from "./live-documents";
import { loadOpenRooms, type RoomSummary } from "./read-rooms";
import { announceEdit } from "./room-edited";
import { holdTree, positionAt, positionBeside } from "./room-tree";

const MAX_ROOMS = 100;
const SUFFIX = " (copy)";

/** Copies those of the ids that name blocks of the first room, and gives each copy's id by its original's. */
type CopyBlocks = (db: Db, fromRoomId: string, toRoomId: string, ids: string[]) => Promise<Map<string, string>>;

interface Original extends RoomSummary {
  text: JSONContent;
}

function copyTitle(title: string): string {
  // The cut must not leave half of a character.
  return title.slice(0, MAX_TITLE_LENGTH - SUFFIX.length).replace(/\p{Surrogate}$/u, "") + SUFFIX;
}

/** Only the text as it stands: a room's Yjs updates also hold what was deleted from it. */
async function readOriginals(roomId: string, inside: boolean): Promise<Original[]> {
  const tree = await inWorkspace(async (db) => {
    await requireRoom(db, roomId, "viewer");
    return roomTree(await loadOpenRooms(db));
  });
  const rooms = [tree.find(roomId) ?? [], inside ? tree.inside(roomId).map(({ room }) => room) : []].flat();
  if (rooms.length > MAX_ROOMS)
    throw new CarrelError(
      "too_large",
      `At most ${MAX_ROOMS} rooms can be duplicated at once, and these are ${rooms.length}.`,
    );
  const originals: Original[] = [];
  for (const room of rooms) {
    const text: JSONContent = await withDocument(room.id, ({ document }) =>
      Promise.resolve({ type: "doc", content: toJson(readTree(document.getXmlFragment(BODY_FIELD))) }),
    );
    originals.push({ ...room, text });
  }
  return originals;
}

function nodesOf(type: string, node: JSONContent): JSONContent[] {
  return node.type === type ? [node] : (node.content ?? []).flatMap((child) => nodesOf(type, child));
}

/** The first update of a document that has no past. It needs no schema, so a node of an unknown kind is kept. */
function firstUpdate({ content }: JSONContent): Uint8Array<ArrayBuffer> {
  const document = new Y.Doc();
  document.getXmlFragment(BODY_FIELD).insert(0, fromJson(content).map(buildNode));
  return new Uint8Array(Y.encodeStateAsUpdate(document));
}

async function copyRoom(
  db: Db,
  original: Original,
  data: { title: string; parentId: string | null; position: number },
  copyLive: CopyBlocks,
): Promise<string> {
  const { personId } = currentMember();
  await requireRoom(db, original.id, "viewer");
  const { id } = await db.room.create({ data: { ...data, ownerId: personId } });
  const text = await copyRoomFiles(db, original.text, id);
  for (const [type, copy] of Object.entries({ sealedBlock: copyBlocks, liveBlock: copyLive })) {
    const nodes = nodesOf(type, text).map((node) => ({ node, blockId: textAttribute(node.attrs, "id") }));
    const copyIds = await copy(
      db,
      original.id,
      id,
      nodes.map(({ blockId }) => blockId),
    );
    // An id that named no block of the room names none in the copy.
    for (const { node, blockId } of nodes) node.attrs = { ...node.attrs, id: copyIds.get(blockId) ?? randomUUID() };
  }
  await db.roomUpdate.createMany({ data: { roomId: id, data: firstUpdate(text), isSnapshot: true } });
  await announceEdit(db, id);
  record(db, { type: "room.created", roomId: id, everyone: null, copyOf: original.id });
  await publish(db, { topic: "rooms", id, personIds: [personId] });
  return id;
}

/**
 * A private copy, without history, comments or threads. It stands after its original, or at the top level when the
 * member cannot add rooms there. `inside` also copies the rooms inside that they can open.
 */
export async function duplicateRoom(
  roomId: string,
  { title, inside = false }: { title?: string; inside?: boolean },
  copyLive: CopyBlocks,
): Promise<{ id: string; url: string }> {
  const [first, ...rest] = await readOriginals(roomId, inside);
  return inWorkspace(async (db) => {
    await holdTree(db);
    await requireRoom(db, roomId, "viewer");
    if (!first) throw new CarrelError("conflict", "That room changed while it was being copied. Try again.");
    const parent = (await loadOpenRooms(db)).find(({ id }) => id === first.parentId);
    const parentId = parent && allows(parent.access, "editor") ? parent.id : null;
    const position = await (parentId === first.parentId
      ? positionBeside(db, roomId, "after")
      : positionAt(db, "first"));
    const id = await copyRoom(db, first, { title: title ?? copyTitle(first.title), parentId, position }, copyLive);
    const copyIds = new Map<string | null, string>([[roomId, id]]);
    for (const room of rest) {
      const place = { parentId: copyIds.get(room.parentId) ?? id, position: await positionAt(db, "last") };
      copyIds.set(room.id, await copyRoom(db, room, { title: room.title, ...place }, copyLive));
    }
    await requireSpace(db);
    return roomAddress(db, id);
  });
}
