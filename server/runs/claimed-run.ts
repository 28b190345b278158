import { z } from "zod";
import { type Message, messageSchema } from "@/lib/runner/messages";
import type { Proposal } from "../gate/caller";
import { record } from "../journal/record";
import { type AgentView, agentViewSchema } from "../models/agents";
import { actorSchema, type Actor, roleThrough, viaSchema } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import type { Run } from "../platform/generated/client";
import { hasTurn, holdLine, moveLine } from "./run-line";
import { holdRun, reviseAnswer, setStatus } from "./run-store";

/** Ends a run that keeps taking its server down with it, before the queue gives up on its job (P9). */
const MAX_CLAIMS = 8;

/** The run was cancelled, its room deleted, or another worker has taken it. There is nothing left to write. */
export class RunLost extends Error {}

/** A run that this worker is executing. All that it knows is in Postgres too. */
export interface ClaimedRun {
  id: string;
  roomId: string;
  blockId: string;
  personId: string;
  /** Its person, as they had signed in, within this run. */
  actor: Actor;
  agent: AgentView;
  steps: Message[];
  /** Read and written by its model so far. */
  tokens: number;
  costMicros: number;
  /** Its time so far, waits aside. */
  workedMs(): number;
  /** Holds the run within a transaction of the caller's. Throws `RunLost` when it is no longer this worker's. */
  hold(db: Db): Promise<Run>;
  /** One transaction with the run held. */
  write<T>(work: (db: Db, run: Run) => Promise<T>): Promise<T>;
}

export function spendOf(claimed: ClaimedRun): Proposal["spend"] {
  const steps = claimed.steps.filter(({ role }) => role === "assistant").length;
  const { tokens, costMicros } = claimed;
  return { tokens, costMicros, steps, seconds: Math.floor(claimed.workedMs() / 1000) };
}

async function actorOfRun(db: Db, { id, workspaceId, personId, via }: Run): Promise<Actor> {
  const { role } = await db.member.findFirstOrThrow({ where: { personId } });
  return actorSchema.parse({
    kind: "member",
    workspaceId,
    personId,
    role: roleThrough(viaSchema.parse(via), role),
    via,
    runId: id,
  });
}

async function requireAttempt(db: Db, runId: string, attempt: number): Promise<Run> {
  const run = await holdRun(db, runId);
  if (run?.status !== "running" || run.attempt !== attempt) throw new RunLost();
  return run;
}

/** It gives up its job, and `advanceLine` gives it another. */
async function joinLine(db: Db, run: Run): Promise<void> {
  await db.run.update({ where: { id: run.id }, data: { isInLine: true } });
  await reviseAnswer(db, run, (content) => ({ ...content, isInLine: true }));
  await moveLine(db);
}

/** A run that is `running` is taken too: its job comes round again only when its worker has failed or died. */
export function claimRun(runId: string, jobAttempt: number): Promise<ClaimedRun | undefined> {
  return inWorkspace(async (db) => {
    await holdLine(db);
    const run = await holdRun(db, runId);
    if (run?.status !== "queued" && run?.status !== "running") return undefined;
    if (run.status === "queued" && (run.isInLine || !(await hasTurn(db, run)))) {
      await joinLine(db, run);
      return undefined;
    }
    if (jobAttempt > MAX_CLAIMS) {
      await setStatus(db, run, "failed", "The run was interrupted too many times. Ask again.");
      return undefined;
    }
    const { attempt } = await db.run.update({ where: { id: runId }, data: { attempt: run.attempt + 1 } });
    if (run.status === "running") record(db, { type: "run.recovered", runId, attempt });
    await setStatus(db, run, "running");
    const claimedAt = Date.now();
    const steps = await db.runStep.findMany({ where: { runId }, orderBy: { seq: "asc" } });
    return {
      id: runId,
      roomId: run.roomId,
      blockId: run.blockId,
      personId: run.personId,
      actor: await actorOfRun(db, run),
      agent: agentViewSchema.parse(run.agent),
      steps: z.array(messageSchema).parse(steps.map(({ message }): unknown => JSON.parse(message))),
      tokens: Number(run.inputTokens + run.outputTokens),
      costMicros: Number(run.costMicros),
      workedMs: () => run.workedMs + Date.now() - claimedAt,
      hold: (tx) => requireAttempt(tx, runId, attempt),
      write: (work) => inWorkspace(async (tx) => work(tx, await requireAttempt(tx, runId, attempt))),
    };
  });
}
