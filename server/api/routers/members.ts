import { listMembers } from "../../workspaces/members";
import { memberProcedure, router } from "../trpc";

export const membersRouter = router({
  list: memberProcedure.query(() => listMembers()),
});
