import { z } from "zod";
import { exportLiveBlocks } from "../../live-blocks/read-live-blocks";
import { iterateAs } from "../../platform/actor";
import { blockOrigins } from "../../rooms/blocks/block-origins";
import { exportRoom } from "../../rooms/blocks/export-room";
import { blockReaders, editBlock } from "../../rooms/blocks/open-block";
import { watchBlocks } from "../../rooms/blocks/watch-blocks";
import { exportHtml } from "../../rooms/export/export-html";
import { memberProcedure, router } from "../trpc";

const room = z.object({ roomId: z.uuid() });
const block = z.object({ blockId: z.uuid() });

export const blocksRouter = router({
  watch: memberProcedure
    .input(room)
    .subscription(({ ctx, input, signal }) => iterateAs(ctx.member, watchBlocks(input.roomId, signal))),
  readers: memberProcedure.input(block).query(({ input }) => blockReaders(input.blockId)),
  origins: memberProcedure.input(block).query(({ input }) => blockOrigins(input.blockId)),
  edit: memberProcedure
    .input(block.extend({ text: z.string().max(200_000) }))
    .mutation(({ input }) => editBlock(input.blockId, input.text)),
  exportRoom: memberProcedure.input(room).query(({ input }) => exportRoom(input.roomId, exportLiveBlocks)),
  exportHtml: memberProcedure.input(room).query(({ input }) => exportHtml(input.roomId, exportLiveBlocks)),
});
