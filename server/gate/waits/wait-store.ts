import { z } from "zod";
import { record } from "../../journal/record";
import type { Db } from "../../platform/database";
import { publish } from "../../platform/events";
import type { CallWait, CallWaitStatus, Prisma } from "../../platform/generated/client";
import { enqueue, type JobKind } from "../../platform/jobs";

/** The run can go on. Whoever executes runs handles it. */
export const waitEnded: JobKind<{ runId: string }> = { name: "wait.ended", payload: z.object({ runId: z.string() }) };
export const waitDue: JobKind<{ waitId: string }> = { name: "wait.due", payload: z.object({ waitId: z.string() }) };
export const deferralsToReview: JobKind<null> = { name: "wait.review", payload: z.null() };

export const needSchema = z.object({
  as: z.enum(["asker", "room-owner", "admin"]),
  /** Any one of them will do. */
  personIds: z.array(z.string()),
  approvedById: z.string().optional(),
});
/** One approval that a call needs. */
export type Need = z.infer<typeof needSchema>;

export function needsOf({ needs }: Pick<CallWait, "needs">): Need[] {
  return needSchema.array().parse(needs);
}

export async function announceWait(db: Db, { approverIds }: Pick<CallWait, "approverIds">): Promise<void> {
  // A notice holds 8,000 bytes.
  if (approverIds.length > 0)
    await publish(db, { topic: "approvals", personIds: approverIds.length > 150 ? undefined : approverIds });
}

export async function openWait(
  db: Db,
  data: Omit<Prisma.CallWaitCreateManyInput, "expiresAt">,
  timeoutSeconds: number,
): Promise<CallWait> {
  const wait = await db.callWait.create({ data: { ...data, expiresAt: new Date(Date.now() + timeoutSeconds * 1000) } });
  await enqueue(db, waitDue, { waitId: wait.id }, { runAt: wait.expiresAt });
  await announceWait(db, wait);
  return wait;
}

/** Does nothing to a wait that has ended, so that of a decision and a timeout only the first counts. */
export async function endWait(
  db: Db,
  id: string,
  status: Exclude<CallWaitStatus, "open" | "passed" | "withdrawn">,
  more: Pick<Prisma.CallWaitUpdateInput, "note" | "decidedById"> = {},
): Promise<void> {
  const [wait] = await db.callWait.updateManyAndReturn({
    where: { id, status: "open" },
    data: { status, endedAt: new Date(), ...more },
  });
  if (!wait) return;
  const { runId, step, tool } = wait;
  record(db, { type: `call.${status}`, runId, waitId: id, tool, step });
  await enqueue(db, waitEnded, { runId });
  await announceWait(db, wait);
}

export async function isHeld(db: Db, runId: string): Promise<boolean> {
  return (await db.callWait.count({ where: { runId, status: "open" } })) > 0;
}

export function reviewDeferrals(db: Db): Promise<void> {
  return enqueue(db, deferralsToReview, null);
}

/** A released call has had its turn, or its run has ended. So the next in its queue can go. */
export async function passTurn(db: Db, runId: string): Promise<void> {
  const { count } = await db.callWait.updateMany({ where: { runId, status: "released" }, data: { status: "passed" } });
  if (count > 0) await reviewDeferrals(db);
}

/** For a run that has ended. */
export async function withdrawWaits(db: Db, runId: string): Promise<void> {
  const data = { status: "withdrawn", endedAt: new Date() } as const;
  for (const wait of await db.callWait.updateManyAndReturn({ where: { runId, status: "open" }, data }))
    await announceWait(db, wait);
  await passTurn(db, runId);
}
