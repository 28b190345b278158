import { inWorkspace } from "../../platform/database";
import { handleJob, type JobHandler } from "../../platform/jobs";
import { holdDataset } from "../dataset-record";
import { closeRequests } from "./close-requests";
import { requestDue } from "./request-life";

/** It goes by the time that it was set for, not by this machine's clock, which may be behind the queue's. */
export const expireRequest: JobHandler = handleJob(requestDue, ({ requestId, dueAtMs }) =>
  inWorkspace(async (db) => {
    const due = { id: requestId, expiresAt: { lte: new Date(dueAtMs) } };
    const request = await db.accessRequest.findFirst({ where: due });
    if (request) await closeRequests(db, await holdDataset(db, request.datasetId), due, "expired");
  }),
);
