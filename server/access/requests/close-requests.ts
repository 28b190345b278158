import { z } from "zod";
import { record } from "../../journal/record";
import type { Db } from "../../platform/database";
import { publish } from "../../platform/events";
import type { Prisma } from "../../platform/generated/client";
import { enqueue, type JobKind } from "../../platform/jobs";
import type { DatasetRecord } from "../dataset-record";
import { releaseJoined } from "./join-requests";
import { type ClosedStatus, openStatuses } from "./request-life";
import { mailAsker } from "./request-mail";

/** The runs floor handles it, by waking the runs that wait on the request. */
export const requestClosed: JobKind<{ requestId: string }> = {
  name: "request.closed",
  payload: z.object({ requestId: z.string() }),
};

/** Closes those of the requests that are still open. One whose time is up ends as expired. The caller holds the dataset. */
export async function closeRequests(
  db: Db,
  dataset: DatasetRecord,
  where: Prisma.AccessRequestWhereInput,
  status: ClosedStatus,
  note?: string,
): Promise<void> {
  const open = { AND: where, datasetId: dataset.id, status: { in: [...openStatuses] } };
  const decidedAt = new Date();
  // An approval was checked against the clock before its grant was stored, and must not be called expired after that.
  const overdue =
    status === "approved"
      ? []
      : await db.accessRequest.updateManyAndReturn({
          where: { ...open, expiresAt: { lte: decidedAt } },
          data: { status: "expired", decidedAt },
        });
  const decided = await db.accessRequest.updateManyAndReturn({ where: open, data: { status, note, decidedAt } });
  const closed = [...overdue, ...decided];
  for (const request of closed) {
    const { id: requestId, askerId, sentAt } = request;
    record(db, { type: `request.${request.status}`, requestId, datasetId: dataset.id, askerId });
    await enqueue(db, requestClosed, { requestId });
    await publish(db, { topic: "requests", personIds: sentAt ? [askerId, dataset.owner.id] : [askerId] });
    await mailAsker(db, request);
  }
  // Whoever approves a request releases those that joined it, after closing the ones that the approval has met.
  if (status !== "approved") await releaseJoined(db, dataset, closed);
}
