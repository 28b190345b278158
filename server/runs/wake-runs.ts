import { requestClosed } from "../access/requests/close-requests";
import { isHeld, waitEnded } from "../gate/waits/wait-store";
import { inWorkspace } from "../platform/database";
import { handleJob, type JobHandler } from "../platform/jobs";
import { holdRun, setStatus } from "./run-store";

const afterRequest = handleJob(requestClosed, ({ requestId }) =>
  inWorkspace(async (db) => {
    for (const { id } of await db.run.findMany({ where: { requestId }, orderBy: { id: "asc" } })) {
      const run = await holdRun(db, id);
      if (run?.status === "waiting" && run.requestId === requestId && !(await isHeld(db, id)))
        await setStatus(db, run, "queued");
    }
  }),
);

const afterWait = handleJob(waitEnded, ({ runId }) =>
  inWorkspace(async (db) => {
    const run = await holdRun(db, runId);
    if (run?.status === "waiting" && !(await isHeld(db, runId))) await setStatus(db, run, "queued");
  }),
);

/** A waiting run holds no process and no job. These give it one again. */
export const wakeRuns: JobHandler[] = [afterRequest, afterWait];
