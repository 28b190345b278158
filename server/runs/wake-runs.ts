import { requestClosed } from "../access/requests/close-requests";
import { inWorkspace } from "../platform/database";
import { handleJob, type JobHandler } from "../platform/jobs";
import { holdRun, setStatus } from "./run-store";

/** A waiting run holds no process and no job. This gives it one again. */
export const wakeRuns: JobHandler = handleJob(requestClosed, ({ requestId }) =>
  inWorkspace(async (db) => {
    for (const { id } of await db.run.findMany({ where: { requestId }, orderBy: { id: "asc" } })) {
      const run = await holdRun(db, id);
      if (run?.status === "waiting" && run.requestId === requestId) await setStatus(db, run, "queued");
    }
  }),
);
