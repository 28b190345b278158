import { z } from "zod";
import { BUILT_IN_AGENT } from "@/lib/agents";
import { runFilterSchema } from "@/lib/usage/run-filter";
import { iterateAs } from "../../platform/actor";
import { cancelRun } from "../../runs/cancel-run";
import { listMyRuns } from "../../runs/list-runs";
import { awaitRun } from "../../runs/read-run";
import { startRun } from "../../runs/start-run";
import { runRecord, watchRunRecord } from "../../runs/watch-record";
import { memberProcedure, router } from "../trpc";

const run = z.object({ runId: z.uuid() });

const newRun = z.object({
  roomId: z.uuid(),
  agent: z.string().max(100).default(BUILT_IN_AGENT),
  question: z
    .string()
    .trim()
    .min(1, "Write a question for the agent.")
    .max(20_000, "A question can be at most 20,000 characters long."),
  blockId: z.uuid().optional(),
});

export const runsRouter = router({
  start: memberProcedure.input(newRun).mutation(({ input }) => startRun(input)),
  list: memberProcedure.input(runFilterSchema.omit({ personId: true })).query(({ input }) => listMyRuns(input)),
  wait: memberProcedure.input(run).query(({ input, signal }) => awaitRun(input.runId, signal)),
  get: memberProcedure.input(run).query(({ input }) => runRecord(input.runId)),
  watch: memberProcedure
    .input(run)
    .subscription(({ ctx, input, signal }) => iterateAs(ctx.member, watchRunRecord(input.runId, signal))),
  cancel: memberProcedure.input(run).mutation(({ input }) => cancelRun(input.runId)),
});
