import type { RoomAccess } from "@/lib/room-roles";
import { accessTo, requireRoom, roomsOpenTo } from "../access/room-access";
import { currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import type { RoomRole } from "../platform/generated/client";
import { type PersonView, withPerson } from "../workspaces/people";

export interface RoomSummary {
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

export interface RoomView extends RoomSummary {
  people: (PersonView & { role: RoomRole })[];
}

/** Newest first. */
export function listRooms(): Promise<RoomSummary[]> {
  const { personId } = currentMember();
  return inWorkspace(async (db) => {
    const rooms = await db.room.findMany({
      where: roomsOpenTo(personId),
      include: { owner: withPerson, shares: true },
      orderBy: [{ createdAt: "desc" }, { id: "asc" }],
    });
    return rooms.flatMap((room) => {
      const access = accessTo(room, personId);
      if (!access) return [];
      const { id, title, everyoneRole: everyone } = room;
      const isPrivate = !everyone && room.shares.length === 0;
      return {
        id,
        title,
        owner: room.owner.person,
        access,
        everyone,
        isPrivate,
        createdAt: room.createdAt.toISOString(),
      };
    });
  });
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
