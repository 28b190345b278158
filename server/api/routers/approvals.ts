import { z } from "zod";
import { approveCall, declineCall } from "../../gate/waits/decide-approval";
import { countApprovals, listApprovals } from "../../gate/waits/list-approvals";
import { memberProcedure, router } from "../trpc";

const approval = z.object({ approvalId: z.uuid() });

export const approvalsRouter = router({
  list: memberProcedure.query(() => listApprovals()),
  count: memberProcedure.query(() => countApprovals()),
  approve: memberProcedure.input(approval).mutation(({ input }) => approveCall(input.approvalId)),
  decline: memberProcedure
    .input(approval.extend({ note: z.string().trim().max(1000).optional() }))
    .mutation(({ input }) => declineCall(input.approvalId, input.note)),
});
