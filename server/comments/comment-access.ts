import { CarrelError } from "@/lib/errors";
import { allows, type RoomAccess } from "@/lib/room-roles";
import { audienceOf, requireRoom, roomsOpenTo } from "../access/room-access";
import { currentMember } from "../platform/actor";
import type { Db } from "../platform/database";
import { publish } from "../platform/events";
import type { Comment, CommentThread } from "../platform/generated/client";

export type HeldThread = CommentThread & { access: RoomAccess };

/** Every change to a thread starts here, so that a reply cannot slip into one that is being deleted. */
export async function holdThread(db: Db, id: string): Promise<HeldThread> {
  await db.$executeRaw`SELECT FROM "CommentThread" WHERE id = ${id} FOR NO KEY UPDATE`;
  const thread = await db.commentThread.findFirst({ where: { id, room: roomsOpenTo(currentMember().personId) } });
  if (!thread) throw new CarrelError("not_found", "That comment thread does not exist, or it is not shared with you.");
  return { ...thread, access: (await requireRoom(db, thread.roomId, "commenter")).access };
}

export async function holdComment(db: Db, id: string): Promise<{ comment: Comment; thread: HeldThread }> {
  const find = async (): Promise<Comment> => {
    const found = await db.comment.findFirst({
      where: { id, thread: { room: roomsOpenTo(currentMember().personId) } },
    });
    if (!found) throw new CarrelError("not_found", "That comment does not exist, or it is not shared with you.");
    return found;
  };
  const thread = await holdThread(db, (await find()).threadId);
  // It may have changed during the wait for its thread.
  return { comment: await find(), thread };
}

export function mayEdit(access: RoomAccess, { authorId, blockId }: Comment): boolean {
  return allows(access, "commenter") && authorId === currentMember().personId && blockId === null;
}

/** An agent's reply belongs to the person who asked for it. */
export function mayDelete(access: RoomAccess, { authorId }: Comment): boolean {
  return access === "owner" || (allows(access, "commenter") && authorId === currentMember().personId);
}

export async function announceComments(db: Db, roomId: string): Promise<void> {
  await publish(db, { topic: "comments", personIds: await audienceOf(db, roomId) });
}
