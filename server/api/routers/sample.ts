import { z } from "zod";
import { ensureSample } from "../../sample/ensure-sample";
import { playPart } from "../../sample/play-part";
import { accountProcedure, memberProcedure, router } from "../trpc";

export const sampleRouter = router({
  ensure: accountProcedure.mutation(({ ctx }) => ensureSample(ctx.account)),
  play: memberProcedure
    .input(z.object({ personId: z.string().max(100) }))
    .mutation(({ input }) => playPart(input.personId)),
});
