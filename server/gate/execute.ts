import type { Label } from "@/lib/labels/label";
import { type Db, inWorkspace } from "../platform/database";
import type { Permit } from "./admit";
import { noteOutcome } from "./breaker";
import { type CallRecord, journalDecision, journalMatches, type Stop, summaryOf } from "./call-record";
import type { Evidence } from "./caller";
import { checkResult } from "./check-result";
import type { Tool } from "./define-tool";
import { Denial } from "./denial";
import { digestOf, parameterDigests } from "./digest";
import { dispatch } from "./dispatch";
import { journalDenial, refused, settle } from "./settle";
import type { Trail } from "./trail";

interface Outcome {
  evidence: Evidence;
  /** Set when the result was withheld. */
  denial?: Denial;
}

/** Undefined when the run was stopped first, which is no verdict on the tool. If it resumes, the call is recovered. */
async function outcomeOf(tool: Tool, permit: Permit, record: CallRecord): Promise<Outcome | undefined> {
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
    if (context.signal.aborted) return undefined;
    return { evidence: refused(record, cause, label), denial: cause instanceof Denial ? cause : undefined };
  }
}

function stopOf({ given, events }: CallRecord, { evidence, denial }: Outcome): Stop {
  if (evidence.kind === "waiting") return { state: "paused" };
  if (denial) return { state: "denied", decision: "deny", happened: given };
  const exit = evidence.kind === "done" ? 0 : 1;
  const happened = events.map((event) => (event.op === "exec" ? { ...event, exit } : event));
  return { state: exit === 0 ? "done" : "failed", happened: [...given, ...happened] };
}

function journalEvidence(db: Db, record: CallRecord, { call }: Permit, durationMs: number, evidence?: Evidence): void {
  const error = evidence?.kind === "refused" ? evidence.error : undefined;
  const output = evidence?.kind === "done" ? evidence.product.forStorage().content.output : error?.message;
  journalDecision(db, record, {
    type: "tool.finished",
    version: call.contract.version,
    agent: record.caller.agent.name,
    outcome: evidence?.kind ?? "interrupted",
    code: error?.code,
    parameters: parameterDigests(record.salt, call.args),
    durationMs,
    outputDigest: output === undefined ? undefined : digestOf(record.salt, "", output),
  });
}

/** Makes a permitted call. It leaves evidence even if its run is cancelled meanwhile (P8). */
export async function execute<Kept>(tool: Tool, permit: Permit, record: CallRecord<Kept>, trail: Trail): Promise<Kept> {
  const started = performance.now();
  record.matches = [];
  const outcome = await outcomeOf(tool, permit, record);
  const durationMs = Math.round(performance.now() - started);
  try {
    if (!outcome) throw record.proposal.context.signal.reason;
    const { evidence, denial } = outcome;
    return await settle(record, trail, { evidence, durationMs, ...stopOf(record, outcome) }, async (db) => {
      const code = evidence.kind === "refused" ? evidence.error.code : undefined;
      await noteOutcome(db, permit.breaker.circuit, { ...permit.breaker, code });
      journalMatches(db, record, record.matches);
      if (denial) journalDenial(db, record, denial, denial.code);
      journalEvidence(db, record, permit, durationMs, evidence);
    });
  } catch (error) {
    await inWorkspace((db) => Promise.resolve(journalEvidence(db, record, permit, durationMs, outcome?.evidence)));
    throw error;
  }
}
