import { covers, labelSchema } from "@/lib/labels/label";
import { clearanceFor } from "../../access/clearance";
import { roomsOpenTo } from "../../access/room-access";
import { currentAdmin } from "../../platform/actor";
import type { Db } from "../../platform/database";
import type { StoredCall } from "./read-stored-call";

export const MOST_CALLS = 500;
export const MOST_DAYS = 30;

export interface CoveredRun {
  runId: string;
  person: string;
  /** Those of its steps that are recent calls. */
  steps: number[];
}

/** By each run's label as it is now, since a call's events can tell of its result. Newest first. */
async function coveredAmong(db: Db, runIds: string[]): Promise<Omit<CoveredRun, "steps">[]> {
  const { personId } = currentAdmin();
  const rows = await db.run.findMany({
    where: {
      id: { in: runIds },
      room: roomsOpenTo(personId),
      block: { OR: [{ privateToId: null }, { privateToId: personId }] },
    },
    select: {
      id: true,
      block: { select: { label: true } },
      member: { select: { person: { select: { name: true } } } },
    },
    orderBy: { createdAt: "desc" },
  });
  const runs = rows.map((row) => ({ ...row, label: labelSchema.parse(row.block.label) }));
  const labels = runs.map(({ label }) => label);
  const clearance = await clearanceFor(db, personId, labels);
  return runs
    .filter(({ label }) => covers(clearance, label))
    .map(({ id, member }) => ({ runId: id, person: member.person.name }));
}

/** The runs behind the recent calls that this admin covers, and the number of all other recent calls. */
export async function recentRuns(db: Db): Promise<{ runs: CoveredRun[]; skipped: number }> {
  const calls = await db.gateCall.findMany({
    where: { createdAt: { gte: new Date(Date.now() - MOST_DAYS * 86_400_000) } },
    select: { runId: true, step: true },
    orderBy: { createdAt: "desc" },
    take: MOST_CALLS,
  });
  const covered = await coveredAmong(db, [...new Set(calls.map(({ runId }) => runId))]);
  const runs = covered.map((run) => ({
    ...run,
    steps: calls.flatMap(({ runId, step }) => (runId === run.runId ? step : [])),
  }));
  return { runs, skipped: calls.length - runs.flatMap(({ steps }) => steps).length };
}

/** All calls of each run, in order. A run under way may have outgrown the admin's clearance, and is then left out. */
export async function loadCalls(db: Db, runIds: string[]): Promise<Map<string, StoredCall[]>> {
  const rows = await db.gateCall.findMany({
    where: { runId: { in: runIds } },
    select: {
      runId: true,
      step: true,
      summary: true,
      proposed: true,
      proposedFacts: true,
      events: true,
      happened: true,
    },
    orderBy: { step: "asc" },
  });
  const covered = await coveredAmong(db, runIds);
  return new Map(covered.map(({ runId }) => [runId, rows.filter((row) => row.runId === runId)]));
}
