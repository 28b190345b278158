import { z } from "zod";
import { type BlockContent, hasEnded, type RunStatus } from "@/lib/blocks/block-content";
import { join, type Label } from "@/lib/labels/label";
import { Labelled } from "@/lib/labels/labelled";
import { withdrawWaits } from "../gate/waits/wait-store";
import { record } from "../journal/record";
import type { Db } from "../platform/database";
import type { Run } from "../platform/generated/client";
import { enqueue, type JobKind } from "../platform/jobs";
import { loadBlocks, type StoredBlock, writeBlock } from "../rooms/blocks/block-store";
import { moveLine } from "./run-line";

const runPayload = z.object({ runId: z.string() });
export const runReady: JobKind<{ runId: string }> = { name: "run.ready", payload: runPayload };
export const runSucceeded: JobKind<{ runId: string }> = { name: "run.succeeded", payload: runPayload };
export const selectionAnswered: JobKind<{ runId: string }> = { name: "run.selection-answered", payload: runPayload };

/** Every change to a run, or to its block while it lasts, starts here. Null once its room is deleted. */
export async function holdRun(db: Db, id: string): Promise<Run | null> {
  await db.$executeRaw`SELECT FROM "Run" WHERE id = ${id} FOR NO KEY UPDATE`;
  return db.run.findUnique({ where: { id } });
}

/** A run's label is its block's, so the two cannot drift apart. */
export async function blockOf(db: Db, run: Run): Promise<StoredBlock> {
  const [block] = await loadBlocks(db, { id: run.blockId });
  if (!block) throw new Error("A run has no block.");
  return block;
}

export interface RunSpend {
  tokens: { input: number; output: number };
  /** Millionths of a dollar, at the prices of each call's moment. */
  costMicros: number;
  unpricedTokens: number;
}

export function spentBy(run: Run): RunSpend {
  const tokens = { input: Number(run.inputTokens), output: Number(run.outputTokens) };
  return { tokens, costMicros: Number(run.costMicros), unpricedTokens: Number(run.unpricedTokens) };
}

/** Changes what a held run's readers see. Its label only ever grows. */
export async function reviseAnswer(
  db: Db,
  run: Run,
  revise: (content: BlockContent) => BlockContent,
  sources: Label = [],
): Promise<void> {
  const { content, label } = (await blockOf(db, run)).content.forStorage();
  await writeBlock(db, run.blockId, new Labelled(revise(content), join(label, sources)));
}

/** Moves a held run on, and sets off whatever its new status needs, so that no run is left with nobody to end it (P9). */
export async function setStatus(db: Db, run: Run, status: RunStatus, error?: string): Promise<void> {
  const ended = hasEnded(status);
  await db.run.update({
    where: { id: run.id },
    data: { status, isInLine: false, ...(ended && { endedAt: new Date(), requestId: null }) },
  });
  await reviseAnswer(db, run, (content) => ({
    ...content,
    status,
    error,
    isInLine: undefined,
    steps: content.steps.map((step) =>
      ended && step.state === "running" ? { ...step, state: "refused", result: "Not finished" } : step,
    ),
  }));
  if (ended) await withdrawWaits(db, run.id);
  if (ended) record(db, { type: "run.ended", runId: run.id, status });
  if (status === "queued") await enqueue(db, runReady, { runId: run.id });
  if (ended || status === "waiting") await moveLine(db);
  if (status !== "succeeded") return;
  const isOnSelection = await db.block.count({ where: { id: run.blockId, place: "suggestion" } });
  await enqueue(db, isOnSelection ? selectionAnswered : runSucceeded, { runId: run.id });
}
