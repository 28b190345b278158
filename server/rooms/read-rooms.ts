import type { RoomAccess } from "@/lib/room-roles";
import { type PlacedRoom, roomTree } from "@/lib/room-tree";
import { accessOnceRestored, accessTo, requireRoom, type RoomSharing, roomsOpenTo } from "../access/room-access";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import type { RoomRole } from "../platform/generated/client";
import { type PersonView, withPerson } from "../workspaces/people";
import { wholeTree } from "./room-tree";

interface RoomFacts {
  id: string;
  title: string;
  owner: PersonView;
  /** The caller's. */
  access: RoomAccess;
  /** The role of every member, if the room is shared with the whole workspace. */
  everyone: RoomRole | null;
  isPrivate: boolean;
  createdAt: string;
}

export interface RoomSummary extends RoomFacts, PlacedRoom {
  /** The caller may move it and put it in the trash. */
  canManage: boolean;
  starredAt: string | null;
  /** When the caller last opened it. */
  visitedAt: string | null;
}

export interface RoomView extends RoomFacts {
  people: (PersonView & { role: RoomRole })[];
}

/** A room is moved, trashed and restored by its owner, and by an editor of it who owns a room that it is inside. */
export function manages(room: RoomSharing, above: { ownerId: string }[], personId: string): boolean {
  const access = accessOnceRestored(room, personId);
  return access === "owner" || (access === "editor" && above.some(({ ownerId }) => ownerId === personId));
}

/**
 * The tree as the current member sees it, newest room first. Rooms that they cannot open leave no trace in it: a parent
 * is the nearest open room above, and positions count only open rooms.
 */
export async function loadOpenRooms(db: Db): Promise<RoomSummary[]> {
  const { personId } = currentMember();
  const rooms = await db.room.findMany({
    where: { ...roomsOpenTo(personId), isScratch: false },
    include: { owner: withPerson, shares: true, marks: { where: { personId } } },
    orderBy: [{ createdAt: "desc" }, { id: "asc" }],
  });
  const whole = await wholeTree(db);
  const open = new Set(rooms.map(({ id }) => id));
  const summaries = rooms.flatMap((room): RoomSummary[] => {
    const access = accessTo(room, personId);
    if (!access) return [];
    const {
      id,
      title,
      everyoneRole: everyone,
      marks: [mark],
    } = room;
    const above = whole.above(id);
    return [
      {
        id,
        title,
        owner: room.owner.person,
        access,
        everyone,
        isPrivate: !everyone && room.shares.length === 0,
        createdAt: room.createdAt.toISOString(),
        parentId: above.findLast((each) => open.has(each.id))?.id ?? null,
        position: whole.find(id)?.position ?? room.position,
        canManage: manages(room, above, personId),
        starredAt: mark?.starredAt?.toISOString() ?? null,
        visitedAt: mark?.visitedAt?.toISOString() ?? null,
      },
    ];
  });
  const { childrenOf } = roomTree(summaries);
  for (const parentId of [null, ...open]) childrenOf(parentId).forEach((room, rank) => (room.position = rank));
  return summaries;
}

export function listRooms(): Promise<RoomSummary[]> {
  return inWorkspace(loadOpenRooms);
}

export function getRoom(roomId: string): Promise<RoomView> {
  return inWorkspace(async (db) => {
    const { id, title, ownerId, access, everyoneRole: everyone, createdAt } = await requireRoom(db, roomId, "viewer");
    const shares = await db.roomShare.findMany({
      where: { roomId },
      include: { member: withPerson },
      orderBy: { member: { person: { name: "asc" } } },
    });
    return {
      id,
      title,
      owner: (await db.member.findFirstOrThrow({ where: { personId: ownerId }, ...withPerson })).person,
      access,
      everyone,
      isPrivate: !everyone && shares.length === 0,
      createdAt: createdAt.toISOString(),
      people: shares.map(({ member, role }) => ({ ...member.person, role })),
    };
  });
}
