import { setImmediate } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { FRESH_PROCESS } from "@/lib/rules/evaluate";
import { inWorkspace } from "../../platform/database";
import { replay } from "../flow";
import type { CallEvent } from "../flow-events";
import { requireValid } from "./check-texts";
import { compileTexts, currentPolicy, type PolicyInForce, type PolicyTexts } from "./current-policy";
import { type Outcome, outcomeOf } from "./outcome";
import { readStoredCall, type StoredCall } from "./read-stored-call";
import { type CoveredRun, loadCalls, MOST_CALLS, MOST_DAYS, recentRuns } from "./recent-calls";

/** Cedar cannot forget a slot, so every workspace's drafts share this one. */
const DRAFT_SLOT = "draft";
const RUNS_A_QUERY = 25;
const LONGEST_MS = 15_000;

export interface ChangedCall {
  runId: string;
  step: number;
  summary: string;
  person: string;
  agent: string;
  at: string;
  before: Outcome;
  after: Outcome;
}

export interface DryRun {
  /** The version in force, which the draft is compared with. */
  version: number;
  window: { calls: number; days: number };
  compared: number;
  /** Of runs that the admin does not cover. Nothing else here depends on them (P2). */
  skipped: number;
  /** Denied before any policy was asked, so no draft can change them. */
  beforePolicy: number;
  /** Left over when the time ran out. */
  unreached: number;
  /** Newest first. */
  changes: ChangedCall[];
}

interface Trial {
  inForce: PolicyInForce;
  draft: PolicyInForce;
  deadline: number;
  result: DryRun;
}

/** Both sides are decided afresh on the same facts, so what approvers, timeouts and drift did is no difference. */
async function compareRun(trial: Trial, { runId, person, steps }: CoveredRun, rows: StoredCall[]): Promise<void> {
  const { inForce, draft, result } = trial;
  const filesRead = new Set<string>();
  let [processInForce, processOfDraft] = [FRESH_PROCESS, FRESH_PROCESS];
  const happen = (events: CallEvent[]): void => {
    processInForce = replay(inForce.rules, events, processInForce);
    processOfDraft = replay(draft.rules, events, processOfDraft);
    for (const { op, target } of events) if (op === "read") filesRead.add(target);
  };
  for (const row of rows) {
    await setImmediate();
    if (Date.now() > trial.deadline) return;
    const { given, made, call } = readStoredCall(row, filesRead);
    const { step, summary } = row;
    happen(given);
    if (steps.includes(step)) {
      result.unreached--;
      result[call ? "compared" : "beforePolicy"]++;
      if (call) {
        const [before, after] = [outcomeOf(inForce, call, processInForce), outcomeOf(draft, call, processOfDraft)];
        const { agent, proposedAt: at } = call.facts;
        if (before.decision !== after.decision || !isDeepStrictEqual(before.terms, after.terms))
          result.changes.push({ runId, step, summary, person, agent, at, before, after });
      }
    }
    happen(made);
  }
}

async function compare(texts: PolicyTexts): Promise<DryRun> {
  const { inForce, runs, skipped } = await inWorkspace(async (db) => ({
    inForce: await currentPolicy(db),
    ...(await recentRuns(db)),
  }));
  const result: DryRun = {
    ...{ version: inForce.version, window: { calls: MOST_CALLS, days: MOST_DAYS } },
    ...{ compared: 0, skipped, beforePolicy: 0, unreached: runs.flatMap(({ steps }) => steps).length, changes: [] },
  };
  const draft = compileTexts(texts, DRAFT_SLOT, inForce.version + 1);
  const trial: Trial = { inForce, draft, deadline: Date.now() + LONGEST_MS, result };
  for (let at = 0; at < runs.length && Date.now() <= trial.deadline; at += RUNS_A_QUERY) {
    const page = runs.slice(at, at + RUNS_A_QUERY);
    const runIds = page.map(({ runId }) => runId);
    const calls = await inWorkspace((db) => loadCalls(db, runIds));
    for (const run of page) {
      const rows = calls.get(run.runId);
      if (rows) await compareRun(trial, run, rows);
      else {
        result.skipped += run.steps.length;
        result.unreached -= run.steps.length;
      }
    }
  }
  result.changes.sort((a, b) => b.at.localeCompare(a.at) || b.step - a.step);
  return result;
}

let turn: Promise<unknown> = Promise.resolve();

/** Which recent calls the draft would decide otherwise than the version in force. It changes nothing. */
export async function dryRun(texts: PolicyTexts): Promise<DryRun> {
  await requireValid(texts);
  // Two at once would take the slot from each other at every call, and have Cedar parse their drafts each time.
  const mine = turn.then(() => compare(texts));
  turn = mine.catch(() => undefined);
  return mine;
}
