import { z } from "zod";
import { removeMember } from "../../access/remove-member";
import { listMembers } from "../../workspaces/members";
import { adminProcedure, memberProcedure, router } from "../trpc";

export const membersRouter = router({
  list: memberProcedure.query(() => listMembers()),
  remove: adminProcedure.input(z.object({ personId: z.uuid() })).mutation(({ input }) => removeMember(input.personId)),
});
