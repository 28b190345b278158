import { cleanProse } from "@/lib/clean-text";
import { CarrelError } from "@/lib/errors";
import type { Label } from "@/lib/labels/label";
import type { ToolSpec } from "@/lib/runner/messages";
import { type Db, inWorkspace } from "../platform/database";
import { logFailure } from "../platform/log";
import { admit, type Permit } from "./admit";
import { noteOutcome } from "./breaker";
import {
  type CallRecord,
  journalDecision,
  journalExamination,
  journalMatches,
  openRecord,
  type Stop,
  storeRecord,
  summaryOf,
} from "./call-record";
import type { Caller, Evidence, Proposal } from "./caller";
import { checkResult } from "./check-result";
import type { Tool } from "./define-tool";
import { Denial } from "./denial";
import { digestOf, parameterDigests } from "./digest";
import { dispatch } from "./dispatch";
import { Refusal } from "./tool-result";
import { loadTrail, type Trail } from "./trail";
import { passTurn } from "./waits/wait-store";

/** The gate as one run meets it. */
export interface Passage {
  /** The agent's tools. */
  specs: ToolSpec[];
  /** Resolves once the evidence is kept. A call that waited or was interrupted is proposed again. */
  pass<Kept>(proposal: Proposal<Kept>): Promise<Kept>;
}

export type Gate = (caller: Caller) => Passage;

type Refused = Extract<Evidence, { kind: "refused" }>;

function refused(record: CallRecord, cause: unknown, label?: Label): Refused {
  if (!(cause instanceof CarrelError)) logFailure("calling a tool", cause);
  const { code, message } =
    cause instanceof CarrelError ? cause : new CarrelError("internal", "The tool failed on the server.");
  const told = cause instanceof Refusal ? cause : { notices: [], label: [] };
  return {
    ...{ kind: "refused", summary: summaryOf(record), notes: [], notices: told.notices },
    error: new CarrelError(code, cleanProse(message)),
    label: label ?? told.label,
    endsRun: cause instanceof Denial && cause.endsRun,
  };
}

function journalDenial(db: Db, record: CallRecord, cause: unknown, { error }: Refused): void {
  const by = cause instanceof Denial ? cause.by : "contract";
  journalDecision(db, record, { type: "tool.denied", code: error.code, by });
}

/** The record, the journal's entries and the run's own step commit together. */
async function finish<Kept>(
  record: CallRecord<Kept>,
  trail: Trail,
  { evidence, ...stop }: Stop & { evidence: Evidence },
  account: (db: Db) => Promise<void> | void,
): Promise<Kept> {
  const kept = await record.caller.write(async (db) => {
    await storeRecord(db, record, {
      ...stop,
      reason: evidence.kind === "refused" ? evidence.error.message : undefined,
    });
    if (record.earlier) await passTurn(db, record.caller.runId);
    await account(db);
    return record.proposal.keep(db, evidence);
  });
  if (stop.happened) trail.add({ tool: record.contract?.name ?? null, state: stop.state }, stop.happened);
  return kept;
}

function deny<Kept>(record: CallRecord<Kept>, trail: Trail, cause: unknown): Promise<Kept> {
  const evidence = refused(record, cause);
  // A call that a crash interrupted may have happened, so its marks stand.
  const happened = [...record.given, ...(record.recoveries > 0 ? record.events : [])];
  return finish(record, trail, { evidence, state: "denied", decision: "deny", happened }, (db) => {
    journalExamination(db, record);
    journalDenial(db, record, cause, evidence);
  });
}

async function run(tool: Tool, permit: Permit, record: CallRecord): Promise<{ evidence: Evidence; cause?: unknown }> {
  const { context } = record.proposal;
  let label: Label | undefined;
  try {
    const result = await dispatch(tool, permit, context);
    if (result.kind === "done") {
      // That a result was withheld tells of what it drew on.
      label = result.product.label;
      await checkResult(record, permit.examined, label);
    }
    return { evidence: { ...result, summary: summaryOf(record), notes: record.notes } };
  } catch (cause) {
    // The run was stopped, which is no verdict on the tool. If it resumes, the call is recovered.
    context.signal.throwIfAborted();
    return { evidence: refused(record, cause, label), cause };
  }
}

async function execute<Kept>(tool: Tool, permit: Permit, record: CallRecord<Kept>, trail: Trail): Promise<Kept> {
  const { salt, caller } = record;
  const started = performance.now();
  record.matches = [];
  const { evidence, cause } = await run(tool, permit, record);
  const durationMs = Math.round(performance.now() - started);

  const error = evidence.kind === "refused" ? evidence.error : undefined;
  const output = evidence.kind === "done" ? evidence.product.forStorage().content.output : error?.message;
  const events = record.events.map((event) => (event.op === "exec" ? { ...event, exit: error ? 1 : 0 } : event));
  const happened = [...record.given, ...events];
  const stop: Stop =
    evidence.kind === "waiting"
      ? { state: "paused" }
      : cause instanceof Denial
        ? { state: "denied", decision: "deny", happened: record.given }
        : { state: error ? "failed" : "done", happened };
  return finish(record, trail, { evidence, durationMs, ...stop }, async (db) => {
    await noteOutcome(db, permit.breaker.circuit, { ...permit.breaker, code: error?.code });
    journalMatches(db, record, record.matches);
    if (evidence.kind === "refused" && cause instanceof Denial) journalDenial(db, record, cause, evidence);
    journalDecision(db, record, {
      type: "tool.finished",
      version: tool.contract.version,
      agent: caller.agent.name,
      outcome: evidence.kind,
      code: error?.code,
      parameters: parameterDigests(salt, permit.call.args),
      durationMs,
      outputDigest: output === undefined ? undefined : digestOf(salt, "", output),
    });
  });
}

/** The single path from a proposed call to its effect. It denies by default, and on any error (P7). */
export function createGate(tools: Tool[]): Gate {
  return (caller) => {
    const offered = tools.filter(({ contract }) => caller.agent.tools.includes(contract.name));
    let loaded: Trail | undefined;

    async function pass<Kept>(proposal: Proposal<Kept>): Promise<Kept> {
      const tool = offered.find(({ contract }) => contract.name === proposal.call.name);
      const { record, trail } = await inWorkspace(async (db) => ({
        trail: (loaded ??= await loadTrail(db, caller.runId)),
        record: await openRecord(db, caller, proposal, tool?.contract),
      }));
      let permit: Permit | { held: Kept };
      try {
        permit = await admit(record, trail);
      } catch (cause) {
        proposal.context.signal.throwIfAborted();
        return deny(record, trail, cause);
      }
      if ("held" in permit) return permit.held;
      if (!tool) throw new Error("A call to no tool was permitted.");
      return execute(tool, permit, record, trail);
    }

    return { specs: offered.map(({ contract }) => contract.spec), pass };
  };
}
