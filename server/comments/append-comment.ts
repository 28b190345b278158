import type { Mention } from "@/lib/comments/mentions";
import { CarrelError } from "@/lib/errors";
import { currentMember } from "../platform/actor";
import type { Db } from "../platform/database";

const MAX_COMMENTS_IN_THREAD = 500;
const MAX_COMMENTS_A_MINUTE = 60;

/** By the current member. The caller holds the thread, or has just made it. */
export async function appendComment(
  db: Db,
  threadId: string,
  comment: { text: string; mentions: Mention[]; blockId?: string },
): Promise<string> {
  const { personId: authorId } = currentMember();
  const recent = await db.comment.count({ where: { authorId, createdAt: { gt: new Date(Date.now() - 60_000) } } });
  if (recent >= MAX_COMMENTS_A_MINUTE) {
    throw new CarrelError("rate_limited", `You can write ${MAX_COMMENTS_A_MINUTE} comments a minute. Try again soon.`);
  }
  const { _count: count, _max: last } = await db.comment.aggregate({
    where: { threadId },
    _count: true,
    _max: { position: true },
  });
  if (count >= MAX_COMMENTS_IN_THREAD) {
    throw new CarrelError("too_large", `A thread holds at most ${MAX_COMMENTS_IN_THREAD} comments. Start another.`);
  }
  const position = (last.position ?? 0) + 1;
  return (await db.comment.create({ data: { ...comment, threadId, authorId, position } })).id;
}
