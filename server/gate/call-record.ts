import { randomBytes } from "node:crypto";
import { cleanJson } from "@/lib/clean-text";
import { type JournalEvent, record } from "../journal/record";
import type { Db } from "../platform/database";
import type { CallWait, GateCall, GateCallState } from "../platform/generated/client";
import type { Caller, Proposal } from "./caller";
import type { Contract, ValidatedCall } from "./contract/contract";
import { parameterDigests } from "./digest";
import type { FlowMatch } from "./flow";
import type { CallEvent } from "./flow-events";
import type { DecisionName } from "./policy/decide";
import type { Facts } from "./policy/facts";

/** What the gate has found out about one call so far. It grows as the call is examined, and is stored at each stop. */
export interface CallRecord<Kept = unknown> {
  caller: Caller;
  proposal: Proposal<Kept>;
  /** Undefined when the agent has no such tool. */
  contract: Contract | undefined;
  /** As it was stored when the run last stopped on this call. */
  earlier: (GateCall & { waits: CallWait[] }) | null;
  isStored: boolean;
  salt: string;
  proposedAt: Date;
  /** How often a crash has left it unknown whether the call took effect. */
  recoveries: number;
  /** As the model made it, with what the policy saw of that. */
  proposed?: ValidatedCall;
  proposedFacts?: Facts;
  /** After the policy's modifications. */
  call?: ValidatedCall;
  facts?: Facts;
  policyVersion?: number;
  policyIds: string[];
  modifiedBy: string[];
  /** What the run was given without a call, such as its own room. */
  given: CallEvent[];
  events: CallEvent[];
  matches: FlowMatch[];
  notes: string[];
}

export async function openRecord<Kept>(
  db: Db,
  caller: Caller,
  proposal: Proposal<Kept>,
  contract: Contract | undefined,
): Promise<CallRecord<Kept>> {
  const earlier = await db.gateCall.findFirst({
    where: { runId: caller.runId, step: proposal.step },
    include: { waits: true },
  });
  return {
    ...{ caller, proposal, contract, earlier },
    isStored: earlier !== null,
    salt: earlier?.salt ?? randomBytes(16).toString("hex"),
    proposedAt: earlier?.createdAt ?? new Date(),
    recoveries: (earlier?.recoveries ?? 0) + Number(earlier?.state === "dispatched"),
    ...{ policyIds: [], modifiedBy: [], given: [], events: [], matches: [], notes: [] },
  };
}

/** A made-up tool name is a model's text, which the journal must not hold. */
export function journal(db: Db, { contract, proposal }: CallRecord, event: JournalEvent): void {
  record(db, { tool: contract?.name ?? null, step: proposal.step, ...event });
}

export function journalDecision(db: Db, call: CallRecord, event: JournalEvent): void {
  journal(db, call, { policyIds: call.policyIds, policyVersion: call.policyVersion, ...event });
}

/** All that led up to a decision. */
export function journalExamination(db: Db, call: CallRecord): void {
  const { contract, earlier, proposed, salt, modifiedBy } = call;
  if (!earlier) {
    journal(db, call, {
      type: "tool.proposed",
      version: contract?.version,
      agent: call.caller.agent.name,
      parameters: proposed && parameterDigests(salt, proposed.args),
      mixedScripts: proposed?.mixedScripts.length ? proposed.mixedScripts : undefined,
    });
  }
  if (earlier?.state === "dispatched") journal(db, call, { type: "tool.recovered" });
  if (modifiedBy.length > 0) journalDecision(db, call, { type: "tool.modified", policyIds: modifiedBy });
  journalMatches(db, call, call.matches);
}

export function journalMatches(db: Db, call: CallRecord, matches: FlowMatch[]): void {
  for (const { rule, effect, op } of matches) journal(db, call, { type: "rule.matched", rule, effect, op });
}

export function summaryOf({ call, proposed, contract }: CallRecord): string {
  return (call ?? proposed)?.summary ?? (contract ? `Call ${contract.name}` : "Call a tool that the agent lacks");
}

export interface Stop {
  state: GateCallState;
  decision?: DecisionName;
  /** Why it was denied or failed. */
  reason?: string;
  /** The events that took place, once it is finished. */
  happened?: CallEvent[];
  durationMs?: number;
}

/** Apart from the journal, and under the run's label. */
export async function storeRecord(db: Db, call: CallRecord, { happened = [], ...stop }: Stop): Promise<void> {
  const { caller, proposal, contract, salt, recoveries, policyIds, policyVersion, notes } = call;
  const json = (value: unknown): string | undefined => (value === undefined ? undefined : JSON.stringify(value));
  const data = {
    ...{ ...stop, recoveries, policyIds, policyVersion, notes },
    summary: summaryOf(call),
    label: proposal.context.label,
    proposed: json(call.proposed?.args),
    arguments: json(call.call?.args),
    invocation: json(call.call && cleanJson(call.call.invocation)),
    mixedScripts: call.proposed?.mixedScripts,
    proposedFacts: json(call.proposedFacts),
    facts: json(call.facts),
    events: JSON.stringify(call.events),
    happened: JSON.stringify(happened),
  };
  const place = { runId: caller.runId, step: proposal.step };
  if (call.isStored) await db.gateCall.updateMany({ where: place, data });
  else {
    const tool = { tool: contract?.name, version: contract?.version };
    await db.gateCall.createMany({ data: { ...place, ...tool, ...data, salt, createdAt: call.proposedAt } });
  }
}
