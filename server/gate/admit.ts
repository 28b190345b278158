import { type Db, inWorkspace } from "../platform/database";
import type { CallWait } from "../platform/generated/client";
import { type Circuit, circuitOf, passBreaker } from "./breaker";
import { type CallRecord, journal, journalDecision, journalExamination, storeRecord, summaryOf } from "./call-record";
import type { ValidatedCall } from "./contract/contract";
import { asksOfLabel } from "./destination";
import { digestOf } from "./digest";
import { examine, type Examined } from "./examine";
import { leaveMarks } from "./flow";
import { MOST_DRIFT, withDrift } from "./policy/decide";
import type { Trail } from "./trail";
import type { Ask } from "./waits/approvers";
import { askApproval, deferCall } from "./waits/hold-call";
import { passTurn } from "./waits/wait-store";

/** Proof that the gate allowed exactly this call, and that the journal says so. Only this file can make one. */
class Permit {
  readonly #examined: Examined;

  constructor(
    examined: Examined,
    readonly breaker: { circuit: Circuit; hasFailures: boolean },
  ) {
    this.#examined = examined;
  }

  get call(): ValidatedCall {
    return this.#examined.call;
  }

  get examined(): Readonly<Examined> {
    return this.#examined;
  }
}
export type { Permit };

const UNKNOWN_OUTCOME: Ask = {
  approver: "asker",
  reason: "The server stopped during this call, so it may have taken effect already. Approving makes it again.",
};

/** Drift costs a call to a provider, so it is measured only when it could matter. */
async function considerDrift(record: CallRecord, examined: Examined): Promise<Examined> {
  const { policy, facts, decision, call } = examined;
  const { measureDrift } = record.proposal;
  const now = new Date();
  if (!measureDrift) return examined;
  const atWorst = withDrift(policy, facts, decision, { now, drift: MOST_DRIFT });
  if (atWorst.stepUps.length === decision.stepUps.length) return examined;
  const drift = await measureDrift(`${call.summary}\n${JSON.stringify(call.args)}`);
  return { ...examined, decision: withDrift(policy, facts, decision, { now, drift }) };
}

function asksOf(record: CallRecord, { call, decision }: Examined): Ask[] {
  return [
    ...(record.recoveries > 0 && !call.contract.idempotent ? [UNKNOWN_OUTCOME] : []),
    ...decision.stepUps.map(({ id, approver, reason, timeoutSeconds }) => ({
      ...{ approver, timeoutSeconds },
      reason: reason ?? `The policy ${id} asks for approval.`,
    })),
    ...asksOfLabel(call, record.proposal.context.label),
  ];
}

/** An approval is of one exact call, by the people asked. One that may have been made once needs another. */
function fingerprintOf({ salt, recoveries }: CallRecord, { call }: Examined, asks: Ask[]): string {
  const { contract, args, invocation } = call;
  const approvers = [...new Set(asks.map(({ approver, roomId = "" }) => `${approver} ${roomId}`))].sort();
  const times = contract.idempotent ? 0 : recoveries;
  return digestOf(salt, contract.name, { version: contract.version, args, invocation, approvers, times });
}

async function hold<Kept>(
  db: Db,
  record: CallRecord<Kept>,
  decision: "defer" | "step_up",
  open: () => Promise<CallWait>,
): Promise<{ held: Kept }> {
  await storeRecord(db, record, { state: "held", decision });
  await passTurn(db, record.caller.runId);
  const { id: waitId } = await open();
  journalDecision(db, record, { type: decision === "defer" ? "tool.deferred" : "tool.stepped_up", waitId });
  return { held: await record.proposal.keep(db, { kind: "held", summary: summaryOf(record), notes: [] }) };
}

/** Decides, and resolves only once the decision is committed (P8). A denial is thrown, for the caller to record. */
export async function admit<Kept>(record: CallRecord<Kept>, trail: Trail): Promise<Permit | { held: Kept }> {
  const { caller, proposal, earlier } = record;
  const examined = await considerDrift(record, await inWorkspace((db) => examine(db, record, trail)));
  const { call, facts, decision, flow } = examined;
  record.policyIds = [...new Set([...record.policyIds, ...decision.policyIds])];
  const asks = asksOf(record, examined);
  const fingerprint = asks.length > 0 ? fingerprintOf(record, examined, asks) : "";
  const isApproved = earlier?.waits.some((wait) => wait.status === "approved" && wait.fingerprint === fingerprint);
  const place = { runId: caller.runId, step: proposal.step, tool: call.contract.name };

  const admitted = await caller.write(async (db) => {
    journalExamination(db, record);
    if (decision.deferrals.length > 0) return hold(db, record, "defer", () => deferCall(db, place, decision.deferrals));
    if (asks.length > 0 && !isApproved)
      return hold(db, record, "step_up", () => askApproval(db, place, asks, { ...proposal.context, fingerprint }));

    const circuit = circuitOf(place.tool, facts.resources);
    const breaker = { circuit, ...(await passBreaker(db, circuit)) };
    await leaveMarks(db, flow);
    const made = record.modifiedBy.length > 0 ? "modify" : "allow";
    await storeRecord(db, record, { state: "dispatched", decision: earlier?.waits.length ? undefined : made });
    journalDecision(db, record, { type: "tool.permitted" });
    journal(db, record, { type: "tool.dispatched" });
    return breaker;
  });
  record.isStored = true;
  return "held" in admitted ? admitted : new Permit(examined, admitted);
}
