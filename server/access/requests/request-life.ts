import { z } from "zod";
import { currentWorkspaceId, runAs } from "../../platform/actor";
import type { Db } from "../../platform/database";
import type { AccessRequest, Prisma, RequestStatus } from "../../platform/generated/client";
import { enqueue, type JobKind } from "../../platform/jobs";

const LIFE_MS = 14 * 86_400_000;

export const openStatuses = ["draft", "pending"] as const satisfies RequestStatus[];
type OpenStatus = (typeof openStatuses)[number];
export type ClosedStatus = Exclude<RequestStatus, OpenStatus>;

export function isOpen(status: RequestStatus): status is OpenStatus {
  return status === "draft" || status === "pending";
}

/** A request has expired once its time is up, however late the job that stores that. */
export function statusNow({ status, expiresAt }: Pick<AccessRequest, "status" | "expiresAt">): RequestStatus {
  return isOpen(status) && expiresAt <= new Date() ? "expired" : status;
}

export function stillPending(): Prisma.AccessRequestWhereInput {
  return { status: "pending", expiresAt: { gt: new Date() } };
}

export function newExpiry(): Date {
  return new Date(Date.now() + LIFE_MS);
}

export const requestDue: JobKind<{ requestId: string; dueAtMs: number }> = {
  name: "request.due",
  payload: z.object({ requestId: z.string(), dueAtMs: z.number() }),
};

/** Call it whenever `expiresAt` is set. The job is the system's, since the journal must not put an expiry down to the asker. */
export function scheduleExpiry(db: Db, { id: requestId, expiresAt }: AccessRequest): Promise<void> {
  return runAs({ kind: "system", workspaceId: currentWorkspaceId() }, () =>
    enqueue(
      db,
      requestDue,
      { requestId, dueAtMs: expiresAt.getTime() },
      { runAt: expiresAt, key: `request.due ${requestId}` },
    ),
  );
}
