import { z } from "zod";
import { record } from "../../journal/record";
import type { Db } from "../../platform/database";
import { publish } from "../../platform/events";
import type { Prisma, RequestStatus } from "../../platform/generated/client";
import { enqueue, type JobKind } from "../../platform/jobs";
import type { DatasetRecord } from "../dataset-record";

export const openStatuses = ["draft", "pending"] as const satisfies RequestStatus[];

export function isOpen(status: RequestStatus): status is (typeof openStatuses)[number] {
  return status === "draft" || status === "pending";
}

/** The runs floor handles it, by waking the runs that wait on the request. */
export const requestClosed: JobKind<{ requestId: string }> = {
  name: "request.closed",
  payload: z.object({ requestId: z.string() }),
};

/** Closes those of the requests that are still open. The caller holds the dataset. */
export async function closeRequests(
  db: Db,
  dataset: DatasetRecord,
  where: Prisma.AccessRequestWhereInput,
  status: "approved" | "denied" | "withdrawn",
  note?: string,
): Promise<void> {
  const closed = await db.accessRequest.updateManyAndReturn({
    where: { ...where, datasetId: dataset.id, status: { in: [...openStatuses] } },
    data: { status, note, decidedAt: new Date() },
  });
  for (const { id: requestId, askerId } of closed) {
    record(db, { type: `request.${status}`, requestId, datasetId: dataset.id, askerId });
    await enqueue(db, requestClosed, { requestId });
    await publish(db, { topic: "requests", personIds: [askerId, dataset.owner.id] });
  }
}
