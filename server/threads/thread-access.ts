import { CarrelError } from "@/lib/errors";
import type { RoomAccess } from "@/lib/room-roles";
import { audienceOf, requireRoom, roomsOpenTo } from "../access/room-access";
import { currentMember } from "../platform/actor";
import type { Db } from "../platform/database";
import { publish } from "../platform/events";
import type { Prisma, Thread } from "../platform/generated/client";

/** Nobody else knows of a private thread: not the room's owner, and not an admin (P2). */
export function threadsOpenTo(personId: string): Prisma.ThreadWhereInput {
  return { room: roomsOpenTo(personId), OR: [{ isPrivate: false }, { starterId: personId }] };
}

export async function requireThread(db: Db, id: string): Promise<Thread & { access: RoomAccess }> {
  const thread = await db.thread.findFirst({ where: { id, ...threadsOpenTo(currentMember().personId) } });
  if (!thread) throw new CarrelError("not_found", "That thread does not exist, or it is not shared with you.");
  return { ...thread, access: (await requireRoom(db, thread.roomId, "viewer")).access };
}

/** Posting and deleting start here, so that no run is left behind by a deletion. */
export async function holdThread(db: Db, id: string): Promise<Thread & { access: RoomAccess }> {
  await db.$executeRaw`SELECT FROM "Thread" WHERE id = ${id} FOR NO KEY UPDATE`;
  return requireThread(db, id);
}

export async function announceThread(db: Db, { roomId, isPrivate, starterId }: Thread): Promise<void> {
  await publish(db, { topic: "threads", personIds: isPrivate ? [starterId] : await audienceOf(db, roomId) });
}

/** The room's owner may, and so may its starter while nobody else has written in it. */
export function mayDeleteThread(access: RoomAccess, messages: { authorId: string }[]): boolean {
  return access === "owner" || messages.every(({ authorId }) => authorId === currentMember().personId);
}
