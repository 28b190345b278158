import { z } from "zod";
import { nameSchema, newAccountSchema } from "../../workspaces/account-fields";
import { completeSetup, needsSetup, previewSetup } from "../../workspaces/setup";
import { publicProcedure, router } from "../trpc";

const link = z.object({ token: z.string().max(200) });

export const setupRouter = router({
  needed: publicProcedure.query(() => needsSetup()),
  preview: publicProcedure.input(link).query(({ input }) => previewSetup(input.token)),
  complete: publicProcedure
    .input(link.extend({ account: newAccountSchema, workspaceName: nameSchema }))
    .mutation(({ input }) => completeSetup(input.token, input.account, input.workspaceName)),
});
