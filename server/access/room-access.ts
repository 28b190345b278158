import { CarrelError } from "@/lib/errors";
import { currentMember } from "../platform/actor";
import type { Db } from "../platform/database";
import type { Prisma, Room } from "../platform/generated/client";

const RANKS = { viewer: 1, editor: 2, owner: 3 };
export type RoomAccess = keyof typeof RANKS;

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
  return (["editor", "viewer"] as const).find((role) => roles.includes(role));
}

/** A room that the member cannot open is answered like one that does not exist. */
export async function requireRoom(db: Db, roomId: string, needed: RoomAccess): Promise<Room & { access: RoomAccess }> {
  const { personId } = currentMember();
  const found = await db.room.findUnique({ where: { id: roomId }, include: { shares: { where: { personId } } } });
  const access = found && accessTo(found, personId);
  if (!access) throw new CarrelError("not_found", "That room does not exist, or it is not shared with you.");
  if (RANKS[access] < RANKS[needed]) {
    const message = needed === "owner" ? "Only the room's owner can do that." : "You can view this room, not edit it.";
    throw new CarrelError("forbidden", message);
  }
  const { shares, ...room } = found;
  return { ...room, access };
}
