import { cleanProse } from "@/lib/clean-text";
import { CarrelError, type ErrorCode } from "@/lib/errors";
import type { Label } from "@/lib/labels/label";
import type { Db } from "../platform/database";
import { logFailure } from "../platform/log";
import { countUsage } from "../usage/ledger";
import { type CallRecord, journalDecision, journalExamination, type Stop, storeRecord, summaryOf } from "./call-record";
import type { Evidence } from "./caller";
import { Denial } from "./denial";
import { Refusal } from "./tool-result";
import type { Trail } from "./trail";
import { passTurn } from "./waits/wait-store";

type Refused = Extract<Evidence, { kind: "refused" }>;

export function refused(record: CallRecord, cause: unknown, label?: Label): Refused {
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

export function journalDenial(db: Db, record: CallRecord, cause: unknown, code: ErrorCode): void {
  const by = cause instanceof Denial ? cause.by : "contract";
  journalDecision(db, record, { type: "tool.denied", code, by });
}

/** The gate's own refusal, or a tool's for want of access. A call is settled once, so it is counted once. */
function isDenial({ state }: Stop, evidence: Evidence): boolean {
  if (evidence.kind !== "refused") return false;
  return state === "denied" || evidence.error.code === "access_denied" || evidence.error.code === "field_locked";
}

/** The record, the journal's entries and the run's own step commit together. */
export async function settle<Kept>(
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
    if (isDenial(stop, evidence))
      countUsage(db, await db.run.findUniqueOrThrow({ where: { id: record.caller.runId } }), { denials: 1 });
    await account(db);
    return record.proposal.keep(db, evidence);
  });
  if (stop.happened) trail.add({ tool: record.contract?.name ?? null, state: stop.state }, stop.happened);
  return kept;
}

export function deny<Kept>(record: CallRecord<Kept>, trail: Trail, cause: unknown): Promise<Kept> {
  const evidence = refused(record, cause);
  // A call that a crash interrupted may have happened, so its marks stand.
  const happened = [...record.given, ...(record.recoveries > 0 ? record.events : [])];
  return settle(record, trail, { evidence, state: "denied", decision: "deny", happened }, (db) => {
    journalExamination(db, record);
    journalDenial(db, record, cause, evidence.error.code);
  });
}
