import { z } from "zod";
import { iterateAs } from "../../platform/actor";
import { watchSandbox } from "../../runs/sandboxes";
import { memberProcedure, router } from "../trpc";

export const sandboxRouter = router({
  watch: memberProcedure
    .input(z.object({ roomId: z.uuid() }))
    .subscription(({ ctx, input, signal }) => iterateAs(ctx.member, watchSandbox(input.roomId, signal))),
});
