import { CarrelError } from "@/lib/errors";
import { record } from "../journal/record";
import { type Db, inWorkspace } from "../platform/database";
import type { Run } from "../platform/generated/client";
import { cancelRun } from "../runs/cancel-run";
import { announceThread, holdThread, mayDeleteThread } from "./thread-access";

/** Gives the runs that stand in the way. With none, the thread is gone. */
async function deleteIfQuiet(db: Db, threadId: string): Promise<Run[]> {
  const thread = await holdThread(db, threadId);
  const messages = await db.threadMessage.findMany({ where: { threadId }, select: { authorId: true, blockId: true } });
  if (!mayDeleteThread(thread.access, messages)) {
    throw new CarrelError("forbidden", "Others have written in that thread, so only the room's owner can delete it.");
  }
  const answers = { in: messages.flatMap(({ blockId }) => blockId ?? []) };
  const underWay = await db.run.findMany({ where: { blockId: answers, endedAt: null } });
  if (underWay.length > 0) return underWay;
  await db.thread.delete({ where: { id: threadId } });
  if (thread.isPrivate) await db.block.deleteMany({ where: { id: answers } });
  else record(db, { type: "thread.deleted", threadId, roomId: thread.roomId });
  await announceThread(db, thread);
  return [];
}

/**
 * Cancels the thread's runs, since a refusal would tell that a sealed one has not ended. A shared thread's answers stay
 * among the room's blocks, since an editor may have put one in the document.
 */
export async function deleteThread(threadId: string): Promise<void> {
  for (;;) {
    const underWay = await inWorkspace((db) => deleteIfQuiet(db, threadId));
    if (underWay.length === 0) return;
    for (const { id, personId } of underWay) await cancelRun(id, personId);
  }
}
