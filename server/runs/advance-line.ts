import { currentWorkspaceId } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { enqueue, handleJob, type JobHandler } from "../platform/jobs";
import { holdLine, lineMoved, placesOf } from "./run-line";
import { runReady } from "./run-store";

const LOOK_AGAIN_MS = 1000;

/**
 * Gives a job to each run in line whose turn has come. While any is left it comes again by itself, since a place is
 * also freed by what knows nothing of the line: a room's deletion, or a higher quota (P9).
 */
export const advanceLine: JobHandler = handleJob(lineMoved, () =>
  inWorkspace(async (db) => {
    await holdLine(db);
    const inLine = { status: "queued", isInLine: true } as const;
    const waiting = await db.run.count({ where: inLine });
    if (waiting === 0) return;
    const free = (await placesOf(db)) - (await db.run.count({ where: { status: "running" } }));
    const next = await db.run.findMany({
      where: { status: "queued" },
      orderBy: [{ createdAt: "asc" }, { id: "asc" }],
      take: Math.max(0, free),
      select: { id: true },
    });
    const ids = next.map(({ id }) => id);
    await db.$executeRaw`SELECT FROM "Run" WHERE id = ANY(${ids}) ORDER BY id FOR NO KEY UPDATE`;
    const called = await db.run.updateManyAndReturn({
      where: { id: { in: ids }, ...inLine },
      data: { isInLine: false },
      select: { id: true },
    });
    for (const { id: runId } of called) await enqueue(db, runReady, { runId });
    if (called.length === waiting) return;
    const again = { runAt: new Date(Date.now() + LOOK_AGAIN_MS), key: `line ${currentWorkspaceId()}` };
    await enqueue(db, lineMoved, null, again);
  }),
);
