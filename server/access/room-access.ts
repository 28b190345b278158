import { CarrelError } from "@/lib/errors";
import { allows, type RoomAccess } from "@/lib/room-roles";
import { currentMember } from "../platform/actor";
import type { Db } from "../platform/database";
import type { Prisma, Room } from "../platform/generated/client";

/** The rooms that a member can open. Being an admin adds none (P2). */
export function roomsOpenTo(personId: string): Prisma.RoomWhereInput {
  return { OR: [{ ownerId: personId }, { everyoneRole: { not: null } }, { shares: { some: { personId } } }] };
}

export function accessTo(
  room: Pick<Room, "ownerId" | "everyoneRole"> & { shares: { personId: string; role: RoomAccess }[] },
  personId: string,
): RoomAccess | undefined {
  if (room.ownerId === personId) return "owner";
  const roles = [room.everyoneRole, room.shares.find((share) => share.personId === personId)?.role];
  return (["editor", "commenter", "viewer"] as const).find((role) => roles.includes(role));
}

/** For a change notice's `personIds`: those who can open the room. Undefined when every member can. */
export async function audienceOf(db: Db, roomId: string): Promise<string[] | undefined> {
  const room = await db.room.findUniqueOrThrow({ where: { id: roomId }, include: { shares: true } });
  const people = [room.ownerId, ...room.shares.map(({ personId }) => personId)];
  // A notice holds 8,000 bytes.
  return room.everyoneRole || people.length > 150 ? undefined : people;
}

/** A room that the member cannot open is answered like one that does not exist. */
export async function requireRoom(db: Db, roomId: string, needed: RoomAccess): Promise<Room & { access: RoomAccess }> {
  const { personId } = currentMember();
  const found = await db.room.findUnique({ where: { id: roomId }, include: { shares: { where: { personId } } } });
  const access = found && accessTo(found, personId);
  if (!access) throw new CarrelError("not_found", "That room does not exist, or it is not shared with you.");
  if (!allows(access, needed)) {
    const [can, cannot] = [access === "viewer" ? "view" : "comment in", needed === "editor" ? "edit" : "comment in"];
    const message =
      needed === "owner" ? "Only the room's owner can do that." : `You can ${can} this room, not ${cannot} it.`;
    throw new CarrelError("forbidden", message);
  }
  const { shares, ...room } = found;
  return { ...room, access };
}
