import { z } from "zod";
import { type Db, inWorkspace } from "../../platform/database";
import { enqueue, handleJob, type JobHandler, type JobKind } from "../../platform/jobs";
import { authorsSchema, cutVersion, distinctAuthors, lastEditAt, recentAuthors } from "./version-store";

const MINUTE_MS = 60_000;
const PAUSE_MS = 2 * MINUTE_MS;
const INTERVAL_MS = 10 * MINUTE_MS;
const KEEP_ALL_MS = 30 * 24 * 60 * MINUTE_MS;

const versionDue: JobKind<{ roomId: string }> = { name: "room.versionDue", payload: z.object({ roomId: z.string() }) };

/** Of old versions, each day's last one stays, and names the authors of the others. So does the history's start. */
async function thinVersions(db: Db, roomId: string): Promise<void> {
  const old = await db.roomVersion.findMany({
    where: { roomId, kind: { not: "start" }, at: { lt: new Date(Date.now() - KEEP_ALL_MS) } },
    select: { number: true, at: true, authors: true },
    orderBy: { number: "asc" },
  });
  const days = new Map<string, typeof old>();
  for (const version of old) {
    const day = version.at.toISOString().slice(0, 10);
    days.set(day, [...(days.get(day) ?? []), version]);
  }
  for (const versions of days.values()) {
    if (versions.length === 1) continue;
    const numbers = versions.map(({ number }) => number);
    const authors = distinctAuthors(versions.flatMap((version) => authorsSchema.parse(version.authors)));
    const data = { authors, kind: "edit", restoredFrom: null } as const;
    await db.roomVersion.updateMany({ where: { roomId, number: numbers.pop() }, data });
    await db.roomVersion.deleteMany({ where: { roomId, number: { in: numbers } } });
  }
}

/** Cuts a version once editing has paused, or has gone on for long. Until then, arranges to look again. */
export function keepVersions(roomId: string): Promise<void> {
  return inWorkspace(async (db) => {
    const [first] = await recentAuthors(db, roomId);
    const editedAt = first && (await lastEditAt(db, roomId));
    if (!editedAt) return;
    const runAt = new Date(Math.min(+editedAt + PAUSE_MS, +first.since + INTERVAL_MS));
    if (runAt > new Date()) return enqueue(db, versionDue, { roomId }, { runAt, key: `${versionDue.name} ${roomId}` });
    await cutVersion(db, roomId);
    await thinVersions(db, roomId);
  });
}

export const cutDueVersion: JobHandler = handleJob(versionDue, ({ roomId }) => keepVersions(roomId));
