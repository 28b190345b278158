import { z } from "zod";
import { nameSchema } from "../../workspaces/account-fields";
import { createWorkspace } from "../../workspaces/create-workspace";
import { mayCreateWorkspace } from "../../workspaces/creation-right";
import { currentWorkspace, listWorkspaces } from "../../workspaces/read-workspaces";
import { accountProcedure, memberProcedure, router } from "../trpc";

export const workspacesRouter = router({
  current: memberProcedure.query(() => currentWorkspace()),
  list: accountProcedure.query(({ ctx }) => listWorkspaces(ctx.account)),
  mayCreate: accountProcedure.query(({ ctx }) => mayCreateWorkspace(ctx.account.personId)),
  create: accountProcedure
    .input(z.object({ name: nameSchema }))
    .mutation(({ ctx, input }) => createWorkspace(ctx.account, input.name)),
});
