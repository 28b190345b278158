import pluralize from "pluralize";
import { CarrelError } from "@/lib/errors";
import type { Gate } from "../gate/gate";
import { currentWorkspaceId, runAs } from "../platform/actor";
import { handleJob, type JobContext, type JobHandler } from "../platform/jobs";
import { logFailure } from "../platform/log";
import { type ClaimedRun, claimRun, RunLost } from "./claimed-run";
import { takeModelStep } from "./model-step";
import { runReady, setStatus } from "./run-store";
import type { RunHost } from "./sandbox/run-host";
import { SandboxLostError } from "./sandbox/sandbox-lost-error";
import { sandboxes } from "./sandboxes";
import { takeToolStep } from "./tool-step";
import { watchRun } from "./watch-run";

const MAX_ATTEMPTS = 3;

async function execute(claimed: ClaimedRun, gate: Gate, job: JobContext): Promise<void> {
  const stopped = new AbortController();
  const { maxSeconds } = claimed.agent;
  const deadline = AbortSignal.timeout(Math.max(0, maxSeconds * 1000 - claimed.workedMs()));
  const signal = AbortSignal.any([job.signal, stopped.signal, deadline]);
  const watching = watchRun(claimed, stopped).catch((error: unknown) => logFailure("watching a run", error));
  const passage = gate({ runId: claimed.id, agent: claimed.agent, write: (work) => claimed.write(work) });
  // A room's runs share a runner, so the host acts on its own copy of the steps: no label can be crossed in there (P6).
  const host: RunHost = {
    transcript: () => Promise.resolve(claimed.steps),
    modelStep: () => takeModelStep(claimed, passage.specs, signal),
    callTool: ({ id }) => takeToolStep(claimed, passage, id, signal),
  };
  try {
    const outcome = await sandboxes().execute(
      { workspaceId: currentWorkspaceId(), roomId: claimed.roomId },
      host,
      signal,
    );
    if (outcome === "finished") await claimed.write((db, run) => setStatus(db, run, "succeeded"));
  } catch (thrown) {
    const error: unknown = stopped.signal.aborted ? stopped.signal.reason : thrown;
    if (error instanceof RunLost) return;
    // A shutdown is no failure, and a lost sandbox or connection may pass: the job comes again and resumes the run.
    const mayPass = error instanceof SandboxLostError || !(error instanceof CarrelError);
    if (job.signal.aborted || (mayPass && !deadline.aborted && job.attempt < MAX_ATTEMPTS)) throw error;
    await claimed.write((db, run) => {
      const limit =
        maxSeconds % 60 === 0 ? pluralize("minute", maxSeconds / 60, true) : pluralize("second", maxSeconds, true);
      if (deadline.aborted) return setStatus(db, run, "timed_out", `The run took more than ${limit}.`);
      if (error instanceof CarrelError) return setStatus(db, run, "failed", error.message);
      logFailure("executing a run", error);
      return setStatus(db, run, "failed", "Something went wrong on the server. Its log says where.");
    });
  } finally {
    stopped.abort();
    await watching;
  }
}

/** Takes a run from its stored steps to its end or its next wait, in its room's sandbox. */
export function executeRuns(gate: Gate): JobHandler {
  return handleJob(runReady, async ({ runId }, job) => {
    const claimed = await claimRun(runId, job.attempt);
    if (!claimed) return;
    await runAs(claimed.actor, () => execute(claimed, gate, job)).catch((error: unknown) => {
      if (!(error instanceof RunLost)) throw error;
    });
  });
}
