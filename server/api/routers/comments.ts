import { z } from "zod";
import { moveAnchors } from "../../comments/anchors";
import { commentDetails } from "../../comments/comment-details";
import { deleteComment } from "../../comments/delete-comment";
import { listComments } from "../../comments/list-comments";
import { editComment, replyInThread, resolveThread, startThread } from "../../comments/write-comment";
import { memberProcedure, router } from "../trpc";

const room = z.object({ roomId: z.uuid() });
const thread = z.object({ threadId: z.uuid("That is not the id of a comment thread.") });
const comment = z.object({ commentId: z.uuid("That is not the id of a comment.") });
const text = z.string().trim().min(1, "Write a comment.").max(10_000, "A comment has at most 10,000 characters.");
const itemId = z.object({ client: z.int().nonnegative(), clock: z.int().nonnegative() });
const anchor = z.object({ first: itemId, last: itemId });
const words = z.string().regex(/\S/, "Give the words to comment on.").max(2000, "Quote at most 2,000 characters.");
const target = z.union([z.object({ anchor }), z.object({ words, occurrence: z.int().positive().optional() })]);

export const commentsRouter = router({
  list: memberProcedure.input(room).query(({ input }) => listComments(input.roomId)),
  details: memberProcedure.input(room).query(({ input }) => commentDetails(input.roomId)),
  add: memberProcedure
    .input(room.extend({ text, on: target.optional() }))
    .mutation(({ input }) => startThread(input.roomId, input.text, input.on)),
  reply: memberProcedure
    .input(thread.extend({ text }))
    .mutation(({ input }) => replyInThread(input.threadId, input.text)),
  edit: memberProcedure
    .input(comment.extend({ text }))
    .mutation(({ input }) => editComment(input.commentId, input.text)),
  delete: memberProcedure.input(comment).mutation(({ input }) => deleteComment(input.commentId)),
  resolve: memberProcedure
    .input(thread.extend({ isResolved: z.boolean().default(true) }))
    .mutation(({ input }) => resolveThread(input.threadId, input.isResolved)),
  move: memberProcedure
    .input(room.extend({ moves: z.array(thread.extend({ anchor })).max(1000) }))
    .mutation(({ input }) => moveAnchors(input.roomId, input.moves)),
});
