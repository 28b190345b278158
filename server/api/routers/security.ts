import { z } from "zod";
import { codeSchema, passwordSchema } from "../../workspaces/account-fields";
import { endOwnSignIn, listSignIns, signOutEverywhere } from "../../workspaces/own-sign-ins";
import {
  beginSecondFactor,
  confirmSecondFactor,
  readSecurity,
  renewRecoveryCodes,
  turnOffSecondFactor,
} from "../../workspaces/second-factor";
import { accountProcedure, router } from "../trpc";

const withPassword = z.object({ password: passwordSchema });

export const securityRouter = router({
  read: accountProcedure.query(({ ctx }) => readSecurity(ctx.account)),
  beginSecondFactor: accountProcedure
    .input(withPassword)
    .mutation(({ ctx, input }) => beginSecondFactor(ctx.account, input.password, ctx.address)),
  confirmSecondFactor: accountProcedure
    .input(z.object({ code: codeSchema }))
    .mutation(({ ctx, input }) => confirmSecondFactor(ctx.account, input.code)),
  renewRecoveryCodes: accountProcedure
    .input(withPassword)
    .mutation(({ ctx, input }) => renewRecoveryCodes(ctx.account, input.password, ctx.address)),
  turnOffSecondFactor: accountProcedure
    .input(withPassword.extend({ code: codeSchema }))
    .mutation(({ ctx, input }) => turnOffSecondFactor(ctx.account, input, ctx.address)),
  signIns: accountProcedure.query(({ ctx }) => listSignIns(ctx.account)),
  endSignIn: accountProcedure
    .input(z.object({ signInId: z.string() }))
    .mutation(({ ctx, input }) => endOwnSignIn(ctx.account, input.signInId)),
  signOutEverywhere: accountProcedure
    .input(z.object({ keepThisOne: z.boolean().default(false) }))
    .mutation(({ ctx, input }) => signOutEverywhere(ctx.account, input.keepThisOne)),
});
