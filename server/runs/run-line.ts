import { z } from "zod";
import { DEFAULT_CONCURRENT_RUNS } from "@/lib/quota-words";
import { currentWorkspaceId, runAs } from "../platform/actor";
import type { Db } from "../platform/database";
import type { Run } from "../platform/generated/client";
import { enqueue, type JobKind } from "../platform/jobs";
import { quotasOf } from "../workspaces/quotas";

export const lineMoved: JobKind<null> = { name: "run.line-moved", payload: z.null() };

/** A run starts to work only under this lock, which comes before any run's. */
export async function holdLine(db: Db): Promise<void> {
  await db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended('runs ' || app_tenant(), 0))`;
}

export async function placesOf(db: Db): Promise<number> {
  return (await quotasOf(db)).concurrentRuns ?? DEFAULT_CONCURRENT_RUNS;
}

/** Whether there is a place for a queued run, after those at work and those queued that were asked before it. */
export async function hasTurn(db: Db, { id, createdAt }: Run): Promise<boolean> {
  const earlier = [{ createdAt: { lt: createdAt } }, { createdAt, id: { lt: id } }];
  const ahead = await db.run.count({ where: { OR: [{ status: "running" }, { status: "queued", OR: earlier }] } });
  return ahead < (await placesOf(db));
}

/** As Carrel, since the runs that it starts are other people's. */
export async function moveLine(db: Db): Promise<void> {
  if (!(await db.run.findFirst({ where: { status: "queued", isInLine: true }, select: { id: true } }))) return;
  await runAs({ kind: "system", workspaceId: currentWorkspaceId() }, () => enqueue(db, lineMoved, null));
}
