import { CarrelError } from "@/lib/errors";
import type { Gate } from "../gate/gate";
import { currentWorkspaceId, runAs } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { openFeed } from "../platform/events";
import { handleJob, type JobContext, type JobHandler } from "../platform/jobs";
import { logFailure } from "../platform/log";
import { type ClaimedRun, claimRun, RunLost } from "./claimed-run";
import { takeModelStep } from "./model-step";
import { runReady, setStatus } from "./run-store";
import type { RunHost } from "./sandbox/run-host";
import { SandboxLostError } from "./sandbox/sandbox-lost-error";
import { sandboxes } from "./sandboxes";
import { takeToolStep } from "./tool-step";

const TIME_LIMIT_MINUTES = 15;
const MAX_ATTEMPTS = 3;

/** Aborts `lost` once the run is cancelled or its room deleted, so that a model is not left talking to nobody. */
async function watchForLoss({ id }: ClaimedRun, lost: AbortController): Promise<void> {
  const feed = openFeed(
    (change) => change.topic === "rooms" || (change.topic === "run" && (change.id ?? id) === id),
    lost.signal,
  );
  try {
    while ((await feed.next()).length > 0 && !lost.signal.aborted) {
      if ((await inWorkspace((db) => db.run.count({ where: { id, status: "running" } }))) === 0)
        lost.abort(new RunLost());
    }
  } finally {
    feed.close();
  }
}

async function execute(claimed: ClaimedRun, gate: Gate, job: JobContext): Promise<void> {
  const lost = new AbortController();
  const deadline = AbortSignal.timeout(TIME_LIMIT_MINUTES * 60_000);
  const signal = AbortSignal.any([job.signal, lost.signal, deadline]);
  const watching = watchForLoss(claimed, lost).catch((error: unknown) => logFailure("watching a run", error));
  // A room's runs share a runner, so the host acts on its own copy of the steps: no label can be crossed in there (P6).
  const host: RunHost = {
    transcript: () => Promise.resolve(claimed.steps),
    modelStep: () => takeModelStep(claimed, gate.specs(claimed.agent.tools), signal),
    callTool: ({ id }) => takeToolStep(claimed, gate, id),
  };
  try {
    const outcome = await sandboxes().execute(
      { workspaceId: currentWorkspaceId(), roomId: claimed.roomId },
      host,
      signal,
    );
    if (outcome === "finished") await claimed.write((db, run) => setStatus(db, run, "succeeded"));
  } catch (error) {
    if (error instanceof RunLost || lost.signal.aborted) return;
    // A shutdown is no failure, and a lost sandbox or connection may pass: the job comes again and resumes the run.
    const mayPass = error instanceof SandboxLostError || !(error instanceof CarrelError);
    if (job.signal.aborted || (mayPass && !deadline.aborted && job.attempt < MAX_ATTEMPTS)) throw error;
    await claimed.write((db, run) => {
      if (deadline.aborted)
        return setStatus(db, run, "timed_out", `The run took more than ${TIME_LIMIT_MINUTES} minutes.`);
      if (error instanceof CarrelError) return setStatus(db, run, "failed", error.message);
      logFailure("executing a run", error);
      return setStatus(db, run, "failed", "Something went wrong on the server. Its log says where.");
    });
  } finally {
    lost.abort();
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
