import { z } from "zod";
import { changePassword, readAccount, renameAccount } from "../../workspaces/account";
import { nameSchema, newPasswordSchema, passwordSchema } from "../../workspaces/account-fields";
import { chooseMail, readMailChoice } from "../../workspaces/mail-choice";
import { accountProcedure, router } from "../trpc";

export const accountRouter = router({
  me: accountProcedure.query(({ ctx }) => readAccount(ctx.account)),
  rename: accountProcedure
    .input(z.object({ name: nameSchema }))
    .mutation(({ ctx, input }) => renameAccount(ctx.account, input.name)),
  mail: accountProcedure.query(({ ctx }) => readMailChoice(ctx.account)),
  chooseMail: accountProcedure
    .input(z.object({ requestMail: z.boolean() }))
    .mutation(({ ctx, input }) => chooseMail(ctx.account, input.requestMail)),
  changePassword: accountProcedure
    .input(z.object({ current: passwordSchema, next: newPasswordSchema }))
    .mutation(({ ctx, input }) => changePassword(ctx.account, input, ctx.address)),
});
