import { hasEnded } from "@/lib/blocks/block-content";
import { CarrelError } from "@/lib/errors";
import { holdDataset } from "../access/dataset-record";
import { closeRequests } from "../access/requests/close-requests";
import { record } from "../journal/record";
import { currentAdmin, currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import { requireMember } from "../workspaces/people";
import { holdRun, setStatus } from "./run-store";

/** By the person whose run it is, unless a caller who has checked the right names that person. Cancelling one that has ended changes nothing. */
export async function cancelRun(runId: string, personId = currentMember().personId): Promise<void> {
  const cancelled = await inWorkspace(async (db) => {
    const run = await holdRun(db, runId);
    if (run?.personId !== personId) throw new CarrelError("not_found", "You have no such run.");
    if (hasEnded(run.status)) return undefined;
    await setStatus(db, run, "cancelled");
    await publish(db, { topic: "run", id: runId });
    return run;
  });
  if (cancelled?.requestId) await withdrawRequest(cancelled.requestId);
}

/** As an admin, whoever's it is. Its readers are told who did it. */
export async function cancelAnyRun(runId: string): Promise<void> {
  const { personId: adminId } = currentAdmin();
  const cancelled = await inWorkspace(async (db) => {
    const run = await holdRun(db, runId);
    if (!run) throw new CarrelError("not_found", "That run does not exist.");
    if (hasEnded(run.status)) return undefined;
    const { name } = await requireMember(db, adminId);
    record(db, { type: "run.cancelled", runId, personId: run.personId });
    await setStatus(
      db,
      run,
      "cancelled",
      run.personId === adminId ? undefined : `${name}, an admin, cancelled this run.`,
    );
    await publish(db, { topic: "run", id: runId });
    return run;
  });
  if (cancelled?.requestId) await withdrawRequest(cancelled.requestId);
}

/** Apart from the cancelling, since a tool holds a dataset before it holds its run. */
async function withdrawRequest(requestId: string): Promise<void> {
  await inWorkspace(async (db) => {
    const request = await db.accessRequest.findFirst({ where: { id: requestId } });
    // One that the person made themselves stays, even though the run was waiting on it.
    if (
      !request?.blockId ||
      (await db.run.count({ where: { blockId: request.blockId, personId: request.askerId } })) === 0
    )
      return;
    const dataset = await holdDataset(db, request.datasetId);
    if ((await db.run.count({ where: { requestId } })) === 0)
      await closeRequests(db, dataset, { id: requestId }, "withdrawn");
  });
}
