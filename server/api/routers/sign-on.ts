import { z } from "zod";
import { providerSchema, signOnRulesSchema } from "@/lib/sign-on";
import { checkProvider } from "../../sign-on/check-provider";
import { confirmEmail, requestConfirmation } from "../../sign-on/confirm-email";
import { linkAddress } from "../../sign-on/flow";
import { readWaysIn, unlinkIdentity } from "../../sign-on/identities";
import {
  allowPasswords,
  readSignOn,
  readSignOnOptions,
  removeProvider,
  saveProvider,
  saveRules,
} from "../../sign-on/sign-on-settings";
import { finishSignUp, previewSignUp, requestSignUp, signUpDirectly } from "../../sign-on/sign-up";
import { emailSchema, newAccountSchema, passwordSchema } from "../../workspaces/account-fields";
import { accountProcedure, operatorProcedure, publicProcedure, router } from "../trpc";

const link = z.object({ token: z.string().max(1000) });

export const signOnRouter = router({
  options: publicProcedure.query(() => readSignOnOptions()),

  settings: operatorProcedure.query(() => readSignOn()),
  checkProvider: operatorProcedure.input(providerSchema).mutation(({ input }) => checkProvider(input)),
  saveProvider: operatorProcedure
    .input(providerSchema.extend({ clientSecret: z.string().trim().max(2000).optional() }))
    .mutation(({ ctx, input: { clientSecret, ...settings } }) => saveProvider(ctx.operator, settings, clientSecret)),
  removeProvider: operatorProcedure.mutation(({ ctx }) => removeProvider(ctx.operator)),
  saveRules: operatorProcedure
    .input(signOnRulesSchema.omit({ passwords: true }))
    .mutation(({ ctx, input }) => saveRules(ctx.operator, input)),
  allowPasswords: operatorProcedure
    .input(z.object({ passwords: z.boolean() }))
    .mutation(({ ctx, input }) => allowPasswords(ctx.operator, input.passwords)),

  waysIn: accountProcedure.query(({ ctx }) => readWaysIn(ctx.account)),
  link: accountProcedure
    .input(z.object({ password: passwordSchema, next: z.string().max(500) }))
    .mutation(({ ctx, input }) => linkAddress(ctx.account, input, ctx.address)),
  unlink: accountProcedure.mutation(({ ctx }) => unlinkIdentity(ctx.account)),
  requestConfirmation: accountProcedure.mutation(({ ctx }) => requestConfirmation(ctx.account, ctx.address)),
  confirmEmail: accountProcedure.input(link).mutation(({ ctx, input }) => confirmEmail(ctx.account, input.token)),
});

export const signUpRouter = router({
  request: publicProcedure
    .input(z.object({ email: emailSchema }))
    .mutation(({ ctx, input }) => requestSignUp(input.email, ctx.address)),
  preview: publicProcedure.input(link).query(({ input }) => previewSignUp(input.token)),
  finish: publicProcedure
    .input(newAccountSchema.omit({ email: true }).extend(link.shape))
    .mutation(({ ctx, input }) => finishSignUp(input, ctx.address)),
  direct: publicProcedure.input(newAccountSchema).mutation(({ ctx, input }) => signUpDirectly(input, ctx.address)),
});
