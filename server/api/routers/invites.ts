import { z } from "zod";
import { acceptInvite, previewInvite, registerByInvite } from "../../workspaces/accept-invite";
import { emailSchema, lineSchema, newAccountSchema } from "../../workspaces/account-fields";
import { createInvite, listInvites, revokeInvite } from "../../workspaces/invites";
import { accountProcedure, adminProcedure, publicProcedure, router } from "../trpc";

const link = z.object({ token: z.string().max(200) });

export const invitesRouter = router({
  list: adminProcedure.query(() => listInvites()),
  create: adminProcedure
    .input(
      z.object({
        role: z.enum(["member", "admin"]).default("member"),
        note: lineSchema.default(""),
        email: emailSchema.optional(),
      }),
    )
    .mutation(({ input }) => createInvite(input)),
  revoke: adminProcedure
    .input(z.object({ inviteId: z.string().max(100) }))
    .mutation(({ input }) => revokeInvite(input.inviteId)),
  preview: publicProcedure.input(link).query(({ input }) => previewInvite(input.token)),
  register: publicProcedure
    .input(link.extend({ account: newAccountSchema }))
    .mutation(({ ctx, input }) => registerByInvite(input.token, input.account, ctx.address)),
  accept: accountProcedure.input(link).mutation(({ ctx, input }) => acceptInvite(ctx.account, input.token)),
});
