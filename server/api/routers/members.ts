import { z } from "zod";
import { deleteOwnerlessDataset } from "../../admin/delete-ownerless";
import { changeRole, deactivateMember, leaveWorkspace, reactivateMember } from "../../admin/membership";
import { readRoster } from "../../admin/roster";
import { listMembers } from "../../workspaces/members";
import { adminProcedure, memberProcedure, router } from "../trpc";

const person = z.object({ personId: z.uuid() });

export const membersRouter = router({
  list: memberProcedure.query(() => listMembers()),
  roster: adminProcedure.query(() => readRoster()),
  setRole: adminProcedure
    .input(person.extend({ role: z.enum(["member", "admin"]) }))
    .mutation(({ input }) => changeRole(input.personId, input.role)),
  /** Deactivates. */
  remove: adminProcedure.input(person).mutation(({ input }) => deactivateMember(input.personId)),
  reactivate: adminProcedure.input(person).mutation(({ input }) => reactivateMember(input.personId)),
  leave: memberProcedure.mutation(() => leaveWorkspace()),
  deleteDataset: adminProcedure
    .input(z.object({ datasetId: z.uuid() }))
    .mutation(({ input }) => deleteOwnerlessDataset(input.datasetId)),
});
