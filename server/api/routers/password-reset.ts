import { z } from "zod";
import { emailSchema, newPasswordSchema } from "../../workspaces/account-fields";
import { askForReset, readResetWays } from "../../workspaces/reset-mail";
import { previewReset, resetPassword } from "../../workspaces/reset-password";
import { publicProcedure, router } from "../trpc";

const withToken = z.object({ token: z.string() });

export const passwordResetRouter = router({
  ways: publicProcedure.query(() => readResetWays()),
  ask: publicProcedure
    .input(z.object({ email: emailSchema }))
    .mutation(({ ctx, input }) => askForReset(input.email, ctx.address)),
  preview: publicProcedure.input(withToken).query(({ ctx, input }) => previewReset(input.token, ctx.address)),
  complete: publicProcedure
    .input(withToken.extend({ password: newPasswordSchema }))
    .mutation(({ ctx, input }) => resetPassword(input.token, input.password, ctx.address)),
});
