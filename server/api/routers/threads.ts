import { z } from "zod";
import { deleteThread } from "../../threads/delete-thread";
import { postMessage } from "../../threads/post-message";
import { listThreads, readThread, readTranscript } from "../../threads/read-threads";
import { memberProcedure, router } from "../trpc";

const room = z.object({ roomId: z.uuid() });
const thread = z.object({ threadId: z.uuid() });

const newMessage = room.extend({
  threadId: z.uuid().optional(),
  isPrivate: z.boolean().optional(),
  agent: z.string().max(100).optional(),
  text: z.string().trim().min(1, "Write a message.").max(20_000, "A message can be at most 20,000 characters long."),
});

export const threadsRouter = router({
  list: memberProcedure.input(room).query(({ input }) => listThreads(input.roomId)),
  get: memberProcedure.input(thread).query(({ input }) => readThread(input.threadId)),
  transcript: memberProcedure.input(thread).query(({ input }) => readTranscript(input.threadId)),
  post: memberProcedure.input(newMessage).mutation(({ input }) => postMessage(input)),
  delete: memberProcedure.input(thread).mutation(({ input }) => deleteThread(input.threadId)),
});
