import { CarrelError } from "@/lib/errors";
import { requireRoom } from "../access/room-access";
import { notify } from "../notifications/notify";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import type { CommentThread } from "../platform/generated/client";
import { anchorTo, type Target } from "./anchors";
import { appendComment } from "./append-comment";
import { announceComments, holdComment, holdThread, mayEdit } from "./comment-access";
import { type Followed, followMentions, readMentions, storedMentions } from "./follow-mentions";

export interface Written extends Followed {
  threadId: string;
  commentId: string;
}

async function post(db: Db, thread: CommentThread, text: string): Promise<Written> {
  const mentions = await readMentions(db, text);
  const commentId = await appendComment(db, thread.id, { text, mentions });
  const followed = await followMentions(db, thread, { commentId, text, mentions });
  await announceComments(db, thread.roomId);
  return { threadId: thread.id, commentId, ...followed };
}

/** Without a target, the thread is on the room as a whole. */
export async function startThread(roomId: string, text: string, target?: Target): Promise<Written> {
  const anchored = target && (await anchorTo(roomId, target));
  return inWorkspace(async (db) => {
    await requireRoom(db, roomId, "commenter");
    return post(db, await db.commentThread.create({ data: { roomId, ...anchored } }), text);
  });
}

/** Reopens a resolved thread, and notifies everyone who has written or been mentioned in it. */
export function replyInThread(threadId: string, text: string): Promise<Written> {
  return inWorkspace(async (db) => {
    const thread = await holdThread(db, threadId);
    const involved = (await db.comment.findMany({ where: { threadId } })).flatMap((comment) => [
      comment.authorId,
      ...storedMentions(comment).flatMap((mention) => (mention.kind === "person" ? mention.id : [])),
    ]);
    await db.commentThread.update({ where: { id: threadId }, data: { resolvedAt: null, resolvedById: null } });
    const written = await post(db, thread, text);
    // Someone whom the reply mentions has their one notification already.
    await notify(db, involved, { kind: "reply", roomId: thread.roomId, commentId: written.commentId });
    return written;
  });
}

export function editComment(commentId: string, text: string): Promise<Written> {
  return inWorkspace(async (db) => {
    const { comment, thread } = await holdComment(db, commentId);
    if (!mayEdit(thread.access, comment)) throw new CarrelError("forbidden", "You can edit only what you wrote.");
    const mentions = await readMentions(db, text);
    const editedAt = text === comment.text ? undefined : new Date();
    await db.comment.update({ where: { id: commentId }, data: { text, mentions, editedAt } });
    const followed = await followMentions(db, thread, { commentId, text, mentions }, storedMentions(comment));
    await announceComments(db, thread.roomId);
    return { threadId: thread.id, commentId, ...followed };
  });
}

export function resolveThread(threadId: string, isResolved: boolean): Promise<void> {
  return inWorkspace(async (db) => {
    const { roomId, resolvedAt } = await holdThread(db, threadId);
    if (isResolved === (resolvedAt !== null)) return;
    const data = isResolved
      ? { resolvedAt: new Date(), resolvedById: currentMember().personId }
      : { resolvedAt: null, resolvedById: null };
    await db.commentThread.update({ where: { id: threadId }, data });
    await announceComments(db, roomId);
  });
}
