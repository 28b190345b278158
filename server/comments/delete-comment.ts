import { CarrelError } from "@/lib/errors";
import { record } from "../journal/record";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import { cancelRun } from "../runs/cancel-run";
import { announceComments, holdComment, mayDelete } from "./comment-access";

async function holdToDelete(db: Db, commentId: string): ReturnType<typeof holdComment> {
  const held = await holdComment(db, commentId);
  if (mayDelete(held.thread.access, held.comment)) return held;
  throw new CarrelError("forbidden", "Only its author or the room's owner can delete a comment.");
}

/**
 * Other people's replies stay, and the thread goes with its last comment. An agent's reply goes whether or not its run
 * has ended: a refusal would tell someone who cannot open the reply how far it is (P6).
 */
export async function deleteComment(commentId: string): Promise<void> {
  const run = await inWorkspace(async (db) => {
    const { blockId } = (await holdToDelete(db, commentId)).comment;
    return blockId === null ? null : db.run.findFirst({ where: { blockId } });
  });
  // Cancelling also withdraws the request or the approval that the run waits on.
  if (run) await cancelRun(run.id, run.personId);
  await inWorkspace(async (db) => {
    const { comment, thread } = await holdToDelete(db, commentId);
    await db.comment.delete({ where: { id: commentId } });
    if (run) {
      // A run is held before its block, and the cascade would take them the other way round.
      await db.run.deleteMany({ where: { id: run.id } });
      await db.block.deleteMany({ where: { id: run.blockId } });
      await publish(db, { topic: "run", id: run.id });
    }
    await db.commentThread.deleteMany({ where: { id: thread.id, comments: { none: {} } } });
    record(db, {
      type: "comment.deleted",
      commentId,
      roomId: thread.roomId,
      authorId: comment.authorId,
      runId: run?.id,
    });
    await announceComments(db, thread.roomId);
  });
}
