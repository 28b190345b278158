import { z } from "zod";
import { runFilterSchema } from "@/lib/usage/run-filter";
import { cancelAnyRun } from "../../runs/cancel-run";
import { listWorkspaceRuns } from "../../runs/list-runs";
import { adminProcedure, router } from "../trpc";

export const allRunsRouter = router({
  list: adminProcedure.input(runFilterSchema).query(({ input }) => listWorkspaceRuns(input)),
  cancel: adminProcedure.input(z.object({ runId: z.uuid() })).mutation(({ input }) => cancelAnyRun(input.runId)),
});
