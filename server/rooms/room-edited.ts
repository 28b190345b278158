import { z } from "zod";
import { type Db, inWorkspace } from "../platform/database";
import { enqueue, handleJob, type JobHandler, type JobKind } from "../platform/jobs";

const GATHER_MS = 2000;

/** A room's text has changed. One follows every edit, and edits within two seconds share one. */
export const roomEdited: JobKind<{ roomId: string }> = {
  name: "room.edited",
  payload: z.object({ roomId: z.string() }),
};

/** Runs at least once, and may run twice at a time. The room may be gone by then. */
export type EditListener = (roomId: string) => Promise<void>;

const lockName = (roomId: string): string => `edit ${roomId}`;

/** Waits for the room's appends that are under way, and keeps later ones out until the transaction ends. */
export async function lockLog(db: Db, roomId: string): Promise<void> {
  await db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${lockName(roomId)}, 0))`;
}

/**
 * Call it in the transaction that changes the text. Returns when the job is due, which the next call may pass as
 * `announced` if this one commits. A job that is not yet due sees this edit too, since it begins by taking the lock.
 */
export async function announceEdit(db: Db, roomId: string, announced?: Date): Promise<Date> {
  const [{ now }] = await db.$queryRaw<[{ now: Date }]>`
    SELECT clock_timestamp() AS now FROM pg_advisory_xact_lock_shared(hashtextextended(${lockName(roomId)}, 0))`;
  if (announced && now < announced) return announced;
  const runAt = new Date(now.getTime() + GATHER_MS);
  await enqueue(db, roomEdited, { roomId }, { runAt });
  return runAt;
}

/** One listener's failure does not keep the others from running, and has the job tried again. */
export function tellOfEdits(listeners: EditListener[]): JobHandler {
  return handleJob(roomEdited, async ({ roomId }) => {
    await inWorkspace((db) => lockLog(db, roomId));
    const outcomes = await Promise.allSettled(listeners.map((listener) => listener(roomId)));
    const failure = outcomes.find((outcome) => outcome.status === "rejected");
    if (failure) throw failure.reason;
  });
}
