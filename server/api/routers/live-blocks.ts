import { z } from "zod";
import { querySchema } from "@/lib/data/query";
import { displays, MAX_TITLE_LENGTH } from "@/lib/live-blocks/display";
import { adoptLiveBlock } from "../../live-blocks/copy-live-blocks";
import { pinAnswer, pinRun } from "../../live-blocks/pin-answer";
import { editLiveBlock, pinQuery } from "../../live-blocks/pin-query";
import { readLiveBlocks } from "../../live-blocks/read-live-blocks";
import { requestLiveBlock } from "../../live-blocks/request-live-block";
import { previewLiveBlock, runLiveBlock } from "../../live-blocks/run-live-block";
import { watchLiveBlock } from "../../live-blocks/watch-live-block";
import { iterateAs } from "../../platform/actor";
import { memberProcedure, router } from "../trpc";

const room = z.object({ roomId: z.uuid() });
const block = z.object({ liveBlockId: z.uuid() });
const display = z.enum(displays);
const look = {
  title: z
    .string()
    .trim()
    .max(MAX_TITLE_LENGTH, `A title can be at most ${MAX_TITLE_LENGTH} characters long.`)
    .default(""),
  display: display.optional(),
};
/** Has the server put the block at the document's end. A browser puts it in place itself. */
const append = z.boolean().default(false);

export const liveBlocksRouter = router({
  watch: memberProcedure
    .input(room.extend({ liveBlockId: z.string().max(100) }))
    .subscription(({ ctx, input, signal }) =>
      iterateAs(ctx.member, watchLiveBlock(input.roomId, input.liveBlockId, signal)),
    ),
  run: memberProcedure.input(block).query(({ input }) => runLiveBlock(input.liveBlockId)),
  list: memberProcedure.input(room).query(({ input }) => readLiveBlocks(input.roomId)),
  preview: memberProcedure
    .input(block.partial().extend({ query: querySchema, display }))
    .query(({ input }) => previewLiveBlock(input)),
  pin: memberProcedure
    .input(room.extend({ query: querySchema, ...look, append }))
    .mutation(({ input }) => pinQuery(input.roomId, input.query, input, input.append)),
  pinAnswer: memberProcedure
    .input(z.object({ blockId: z.uuid(), ...look, append }))
    .mutation(({ input }) => pinAnswer(input.blockId, input, input.append)),
  pinRun: memberProcedure
    .input(z.object({ runId: z.uuid(), ...look }))
    .mutation(({ input }) => pinRun(input.runId, input)),
  adopt: memberProcedure
    .input(room.extend(block.shape))
    .mutation(({ input }) => adoptLiveBlock(input.liveBlockId, input.roomId)),
  edit: memberProcedure
    .input(
      block.extend({
        version: z
          .int32()
          .min(1)
          .max(2 ** 30),
        query: querySchema,
        ...look,
      }),
    )
    .mutation(({ input }) => editLiveBlock(input.liveBlockId, input.version, input.query, input)),
  request: memberProcedure.input(block).mutation(({ input }) => requestLiveBlock(input.liveBlockId)),
});
