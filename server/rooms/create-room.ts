import { CarrelError } from "@/lib/errors";
import { MAX_ROOM_DEPTH, TOO_DEEP } from "@/lib/room-tree";
import { accessTo, refuseScratch, requireRoom } from "../access/room-access";
import { record } from "../journal/record";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import type { RoomRole } from "../platform/generated/client";
import { site } from "../platform/site";
import { present } from "../workspaces/people";
import { requireSpace } from "../workspaces/storage";
import type { Snapshot } from "./markdown/conversions";
import { convert } from "./markdown/convert";
import { announceEdit } from "./room-edited";
import { announceRooms, holdTree, pathTo, positionAt } from "./room-tree";

export interface NewRoom {
  title: string;
  markdown?: string;
  /** The role of every member. Without it, the room is private, or shared as its parent is. */
  everyone?: RoomRole;
  /** A room that the caller can edit, to put the new one inside. */
  parentId?: string;
  isScratch?: boolean;
}

interface FirstSharing {
  everyoneRole: RoomRole | null;
  shares: { personId: string; role: RoomRole }[];
}

/** The parent's sharing, under which its owner, who does not own the new room, is an editor. */
async function admitChild(db: Db, parentId: string): Promise<FirstSharing> {
  const { personId } = currentMember();
  const { ownerId, everyoneRole } = refuseScratch(await requireRoom(db, parentId, "editor"));
  const levelsAbove = (await pathTo(db, parentId)).filter((room) => accessTo(room, personId)).length;
  if (levelsAbove >= MAX_ROOM_DEPTH) throw new CarrelError("invalid_input", TOO_DEEP);
  const shares = await db.roomShare.findMany({ where: { roomId: parentId }, select: { personId: true, role: true } });
  if (await db.member.count({ where: { personId: ownerId, ...present } }))
    shares.push({ personId: ownerId, role: "editor" });
  return { everyoneRole, shares: shares.filter((share) => share.personId !== personId) };
}

export async function roomAddress(db: Db, id: string): Promise<{ id: string; url: string }> {
  const { slug } = await db.workspace.findFirstOrThrow();
  return { id, url: `${site().url}/w/${slug}/rooms/${id}` };
}

export async function createRoom({ markdown = "", ...room }: NewRoom): Promise<{ id: string; url: string }> {
  return createRoomFrom(await convert("readText", markdown), room);
}

export function createRoomFrom(
  data: Snapshot,
  { title, everyone, parentId, isScratch }: Omit<NewRoom, "markdown">,
): Promise<{ id: string; url: string }> {
  const { personId: ownerId } = currentMember();
  return inWorkspace(async (db) => {
    await holdTree(db);
    const inherited = parentId === undefined ? undefined : await admitChild(db, parentId);
    const everyoneRole = everyone ?? inherited?.everyoneRole ?? null;
    const shares = inherited?.shares ?? [];
    const position = await positionAt(db, inherited ? "last" : "first");
    await requireSpace(db, data.length);
    const { id } = await db.room.create({ data: { title, ownerId, everyoneRole, parentId, position, isScratch } });
    await db.roomShare.createMany({ data: shares.map((share) => ({ ...share, roomId: id })) });
    await db.roomUpdate.createMany({ data: { roomId: id, data, isSnapshot: true } });
    await announceEdit(db, id);
    record(db, { type: "room.created", roomId: id, everyone: everyoneRole });
    for (const share of shares) record(db, { type: "room.shared", roomId: id, ...share });
    await announceRooms(db, [{ id, ownerId, everyoneRole, shares }]);
    return roomAddress(db, id);
  });
}
