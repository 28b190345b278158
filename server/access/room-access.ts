import { CarrelError } from "@/lib/errors";
import { allows, type RoomAccess } from "@/lib/room-roles";
import { currentMember } from "../platform/actor";
import type { Db } from "../platform/database";
import type { Prisma, Room } from "../platform/generated/client";

/** The rooms that a member can open. Being an admin adds none (P2), and nobody can open one in the trash. */
export function roomsOpenTo(personId: string): Prisma.RoomWhereInput {
  return {
    trashedAt: null,
    OR: [{ ownerId: personId }, { everyoneRole: { not: null } }, { shares: { some: { personId } } }],
  };
}

export type RoomSharing = Pick<Room, "ownerId" | "everyoneRole"> & { shares: { personId: string; role: RoomAccess }[] };

export function accessTo(room: RoomSharing & Pick<Room, "trashedAt">, personId: string): RoomAccess | undefined {
  return room.trashedAt ? undefined : accessOnceRestored(room, personId);
}

/** What the room's sharing gives, the trash aside. It decides who may restore a room, and never who may read one. */
export function accessOnceRestored(room: RoomSharing, personId: string): RoomAccess | undefined {
  if (room.ownerId === personId) return "owner";
  const roles = [room.everyoneRole, room.shares.find((share) => share.personId === personId)?.role];
  return (["editor", "commenter", "viewer"] as const).find((role) => roles.includes(role));
}

/** For a change notice's `personIds`: those who can open the room. Undefined when every member can. */
export async function audienceOf(db: Db, roomId: string): Promise<string[] | undefined> {
  return audienceOfAll([await db.room.findUniqueOrThrow({ where: { id: roomId }, include: { shares: true } })]);
}

export function audienceOfAll(rooms: RoomSharing[]): string[] | undefined {
  const people = new Set(rooms.flatMap(({ ownerId, shares }) => [ownerId, ...shares.map(({ personId }) => personId)]));
  // A notice holds 8,000 bytes.
  return rooms.some(({ everyoneRole }) => everyoneRole) || people.size > 150 ? undefined : [...people];
}

export function noSuchRoom(): CarrelError {
  return new CarrelError("not_found", "That room does not exist, or it is not shared with you.");
}

/** A room that the member cannot open is answered like one that does not exist. */
export async function requireRoom(db: Db, roomId: string, needed: RoomAccess): Promise<Room & { access: RoomAccess }> {
  const { personId } = currentMember();
  const found = await db.room.findUnique({ where: { id: roomId }, include: { shares: { where: { personId } } } });
  const access = found && accessTo(found, personId);
  if (found?.trashedAt && found.ownerId === personId)
    throw new CarrelError("not_found", "That room is in the trash. Restore it first.");
  if (!access) throw noSuchRoom();
  if (!allows(access, needed)) {
    const [can, cannot] = [access === "viewer" ? "view" : "comment in", needed === "editor" ? "edit" : "comment in"];
    const message =
      needed === "owner" ? "Only the room's owner can do that." : `You can ${can} this room, not ${cannot} it.`;
    throw new CarrelError("forbidden", message);
  }
  const { shares, ...room } = found;
  return { ...room, access };
}

/** A scratch room is in no list, so whatever was shared from it or put inside it could not be found again. */
export function refuseScratch(room: Room): Room {
  if (!room.isScratch) return room;
  throw new CarrelError("forbidden", "The room where you try agents cannot be shared, and holds no other rooms.");
}
