import { z } from "zod";
import { quotaChangesSchema } from "@/lib/quotas";
import { readQuotaUse } from "../../admin/quota-use";
import { listInstallationEntries } from "../../operator/installation-journal";
import { addWorkspace, inviteFirstAdmin, newWorkspaceSchema } from "../../operator/workspaces/add-workspace";
import { beginDeletion } from "../../operator/workspaces/delete-workspace";
import { listAllWorkspaces } from "../../operator/workspaces/list-workspaces";
import { changeDefaultQuotas, changeQuotas, readDefaultQuotas } from "../../operator/workspaces/set-quotas";
import { setSuspended } from "../../operator/workspaces/suspend-workspace";
import { inWorkspace } from "../../platform/database";
import { adminProcedure, operatorProcedure, router } from "../trpc";

const text = z.string().max(100);
const named = z.object({ slug: text });
const limit = z.int().min(1).max(100).default(25);

export const tenantsRouter = router({
  list: operatorProcedure
    .input(z.object({ search: text.trim().optional(), after: text.optional(), limit }))
    .query(({ ctx, input }) => listAllWorkspaces(ctx.operator, input)),
  create: operatorProcedure.input(newWorkspaceSchema).mutation(({ ctx, input }) => addWorkspace(ctx.operator, input)),
  invite: operatorProcedure.input(named).mutation(({ ctx, input }) => inviteFirstAdmin(ctx.operator, input.slug)),
  suspend: operatorProcedure.input(named).mutation(({ ctx, input }) => setSuspended(ctx.operator, input.slug, true)),
  resume: operatorProcedure.input(named).mutation(({ ctx, input }) => setSuspended(ctx.operator, input.slug, false)),
  delete: operatorProcedure.input(named.extend({ confirmation: text })).mutation(async ({ ctx, input }) => {
    await beginDeletion(ctx.operator, input.slug, input.confirmation);
  }),
  defaultQuotas: operatorProcedure.query(({ ctx }) => readDefaultQuotas(ctx.operator)),
  setDefaultQuotas: operatorProcedure
    .input(quotaChangesSchema)
    .mutation(({ ctx, input }) => changeDefaultQuotas(ctx.operator, input)),
  setQuotas: operatorProcedure
    .input(named.extend({ quotas: quotaChangesSchema }))
    .mutation(({ ctx, input }) => changeQuotas(ctx.operator, input.slug, input.quotas)),
  journal: operatorProcedure
    .input(z.object({ before: z.int32().min(1).optional(), limit }))
    .query(({ ctx, input }) => listInstallationEntries(ctx.operator, input)),
  ownQuotas: adminProcedure.query(() => inWorkspace(readQuotaUse)),
});
