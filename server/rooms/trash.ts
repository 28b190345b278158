import { CarrelError } from "@/lib/errors";
import { allows } from "@/lib/room-roles";
import { accessOnceRestored, accessTo, noSuchRoom, requireRoom } from "../access/room-access";
import { record } from "../journal/record";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { withPerson } from "../workspaces/people";
import { notManaged } from "./manage-room";
import { manages } from "./read-rooms";
import { announceRooms, branchFrom, holdTree, pathTo, type TreeRoom, wholeTree } from "./room-tree";

export interface TrashedRoom {
  id: string;
  title: string;
  /** Only its owner can delete a room for good. */
  isOwn: boolean;
}

export interface TrashEntry extends TrashedRoom {
  trashedAt: string;
  trashedBy: { id: string; name: string } | null;
  /** The rooms that went with it, and come back with it. */
  inside: TrashedRoom[];
}

const idsOf = (rooms: { id: string }[]): string[] => rooms.map(({ id }) => id);

function isEditable(room: TreeRoom): boolean {
  const access = accessOnceRestored(room, currentMember().personId);
  return access !== undefined && allows(access, "editor");
}

/** The room, if the member can open it or it is in their trash. Any other is answered like one that does not exist. */
async function findRoom(db: Db, roomId: string): Promise<{ room: TreeRoom; isManaged: boolean }> {
  const { personId } = currentMember();
  const above = await pathTo(db, roomId);
  const room = above.pop();
  const isManaged = room !== undefined && manages(room, above, personId);
  if (!room || !(isManaged || accessTo(room, personId))) throw noSuchRoom();
  return { room, isManaged };
}

/**
 * Takes along the rooms inside that the member can edit. The others are not theirs to close, and stay open one level up.
 * `left` counts those of them that the member can open.
 */
export function trashRoom(roomId: string): Promise<{ trashed: number; left: number }> {
  return inWorkspace(async (db) => {
    const { personId } = currentMember();
    await holdTree(db);
    const { room, isManaged } = await findRoom(db, roomId);
    if (!isManaged) throw notManaged("trash");
    if (room.trashedAt) throw new CarrelError("conflict", "That room is in the trash already.");
    const branch = await branchFrom(db, roomId);
    const open = branch.filter((each) => accessTo(each, personId));
    const taken = open.filter(isEditable);
    await db.room.updateMany({
      where: { id: { in: idsOf(taken) } },
      data: { trashedAt: new Date(), trashedById: personId, trashedWithId: roomId },
    });
    for (const { id } of taken) record(db, { type: "room.trashed", roomId: id });
    await announceRooms(db, branch);
    return { trashed: taken.length, left: open.length - taken.length };
  });
}

/** Brings back the rooms that went with it, each with the sharing that it had. One trashed before it stays. */
export function restoreRoom(roomId: string): Promise<{ restored: number }> {
  return inWorkspace(async (db) => {
    await holdTree(db);
    const { room } = await findRoom(db, roomId);
    if (!room.trashedAt) throw new CarrelError("conflict", "That room is not in the trash.");
    const branch = await branchFrom(db, roomId);
    const back = branch.filter((each) => each.trashedWithId === room.trashedWithId && isEditable(each));
    await db.room.updateMany({
      where: { id: { in: idsOf(back) } },
      data: { trashedAt: null, trashedById: null, trashedWithId: null },
    });
    for (const { id } of back) record(db, { type: "room.restored", roomId: id });
    await announceRooms(db, branch);
    return { restored: back.length };
  });
}

/**
 * For good, with its document, blocks and runs. From the trash, it takes the owner's rooms that went there with it.
 * Every other room inside moves up a level.
 */
export function deleteRoom(roomId: string): Promise<void> {
  return inWorkspace(async (db) => {
    await holdTree(db);
    const { room } = await findRoom(db, roomId);
    if (!room.trashedAt) await requireRoom(db, roomId, "owner");
    if (room.ownerId !== currentMember().personId)
      throw new CarrelError("forbidden", "Only the room's owner can delete it for good.");
    const branch = await branchFrom(db, roomId);
    const goesToo = ({ ownerId, trashedWithId }: TreeRoom): boolean =>
      ownerId === room.ownerId && trashedWithId !== null && trashedWithId === room.trashedWithId;
    const doomed = branch.filter((each) => each.id === roomId || goesToo(each));
    // A run is held before its block, and the cascade would take them the other way round.
    await db.$executeRaw`SELECT FROM "Run" WHERE "roomId" = ANY(${idsOf(doomed)}) ORDER BY id FOR UPDATE`;
    // From the innermost outwards, so that a room which stays is handed up as often as it takes.
    for (const { id, parentId } of doomed.toReversed()) {
      await db.room.updateMany({ where: { parentId: id }, data: { parentId } });
      await db.room.deleteMany({ where: { id } });
      record(db, { type: "room.deleted", roomId: id });
    }
    await announceRooms(db, branch);
  });
}

/** What the member could restore, last trashed first. */
export function listTrash(): Promise<TrashEntry[]> {
  return inWorkspace(async (db) => {
    const { personId } = currentMember();
    const trashed = await db.room.findMany({
      where: { trashedAt: { not: null } },
      include: { shares: true },
      orderBy: [{ trashedAt: "desc" }, { position: "asc" }],
    });
    const whole = await wholeTree(db);
    const managed = new Map(
      trashed.filter((room) => manages(room, whole.above(room.id), personId)).map((room) => [room.id, room]),
    );
    const editable = new Map(trashed.filter(isEditable).map((room) => [room.id, room]));
    const members = await db.member.findMany({
      where: { personId: { in: [...managed.values()].flatMap(({ trashedById }) => trashedById ?? []) } },
      ...withPerson,
    });
    const describe = ({ id, title, ownerId }: TreeRoom): TrashedRoom => ({ id, title, isOwn: ownerId === personId });
    return [...managed.values()].flatMap((room): TrashEntry[] => {
      const wentWith = (other: TreeRoom | undefined): other is TreeRoom => other?.trashedWithId === room.trashedWithId;
      if (!room.trashedAt || whole.above(room.id).some(({ id }) => wentWith(managed.get(id)))) return [];
      const by = members.find(({ person }) => person.id === room.trashedById)?.person;
      const inside = whole.inside(room.id).map((row) => editable.get(row.room.id));
      return [
        {
          ...describe(room),
          trashedAt: room.trashedAt.toISOString(),
          trashedBy: by ? { id: by.id, name: by.name } : null,
          inside: inside.filter(wentWith).map(describe),
        },
      ];
    });
  });
}
