import { CarrelError } from "@/lib/errors";
import { record } from "../journal/record";
import { inWorkspace } from "../platform/database";
import { announceThread, holdThread, mayDeleteThread } from "./thread-access";

/** A shared thread's answers stay among the room's blocks, since an editor may have put one in the document. */
export function deleteThread(threadId: string): Promise<void> {
  return inWorkspace(async (db) => {
    const thread = await holdThread(db, threadId);
    const messages = await db.threadMessage.findMany({
      where: { threadId },
      select: { authorId: true, blockId: true },
    });
    if (!mayDeleteThread(thread.access, messages)) {
      throw new CarrelError("forbidden", "Others have written in that thread, so only the room's owner can delete it.");
    }
    const answers = { in: messages.flatMap(({ blockId }) => blockId ?? []) };
    if (await db.run.count({ where: { blockId: answers, endedAt: null } })) {
      throw new CarrelError("conflict", "An agent is still answering in that thread. Wait for it, or cancel its run.");
    }
    await db.thread.delete({ where: { id: threadId } });
    if (thread.isPrivate) await db.block.deleteMany({ where: { id: answers } });
    else record(db, { type: "thread.deleted", threadId, roomId: thread.roomId });
    await announceThread(db, thread);
  });
}
