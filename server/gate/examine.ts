import { listNames } from "@/lib/data/field-names";
import type { ProcessState } from "@/lib/rules/evaluate";
import { currentMember } from "../platform/actor";
import type { Db } from "../platform/database";
import { roleNow } from "../workspaces/people";
import type { CallRecord } from "./call-record";
import type { ValidatedCall } from "./contract/contract";
import { type Resource, resourcesOf } from "./contract/resources";
import { Denial } from "./denial";
import { checkDestination } from "./destination";
import { checkFlow, describeMatch, type FlowVerdict, replay, withObjectMarks } from "./flow";
import { eventsOf, eventsOn } from "./flow-events";
import { currentPolicy, type PolicyInForce } from "./policy/current-policy";
import { type Allowed, decide } from "./policy/decide";
import { type Facts, paramsOf } from "./policy/facts";
import { fieldsToDrop, MAX_MODIFICATIONS, modifyCall } from "./policy/modify-call";
import type { Trail } from "./trail";
import { checkWaits } from "./waits/hold-call";

/** A call that has passed both fences and the flow rules. It may still have to wait. */
export interface Examined {
  call: ValidatedCall;
  facts: Facts;
  policy: PolicyInForce;
  decision: Allowed;
  flow: FlowVerdict;
}

type RunFacts = Pick<Facts, "person" | "agent" | "run" | "proposedAt">;

async function runFacts(db: Db, record: CallRecord, trail: Trail, read: Resource[]): Promise<RunFacts> {
  const { personId: id } = currentMember();
  const role = await roleNow(db);
  const { email } = await db.person.findUniqueOrThrow({ where: { id }, select: { email: true } });
  const named = (type: Resource["type"]): string[] => read.flatMap((each) => (each.type === type ? each.name : []));
  const { calls, denials, lastTool, untrusted } = trail;
  return {
    person: { id, email, role },
    agent: record.caller.agent.name,
    proposedAt: record.proposedAt.toISOString(),
    run: {
      ...{ calls, denials, lastTool, untrusted, ...record.proposal.spend },
      room: record.proposal.context.roomId,
      sameCalls: trail.proposed.get(record.contract?.name ?? "") ?? 0,
      tools: [...trail.succeeded],
      datasets: named("Dataset"),
      rooms: named("Room"),
      fields: read.flatMap(({ name, fields }) => fields.map((field) => `${name}.${field}`)),
    },
  };
}

/** The first modification that changes the call, validated again. */
async function modified(db: Db, record: CallRecord, call: ValidatedCall, decision: Allowed): Promise<ValidatedCall> {
  for (const modification of decision.modifications) {
    const { args, changes } = await modifyCall(db, call, modification);
    if (changes.length === 0) continue;
    const { id, reason } = modification;
    const note = `The policy ${id} ${changes.join(" and ")}.${reason ? ` ${reason}` : ""}`;
    record.modifiedBy.push(id);
    try {
      const next = call.contract.validate(args, true);
      record.notes.push(note);
      return next;
    } catch (error) {
      throw new Denial("policy", `${note} ${error instanceof Error ? error.message : ""}`);
    }
  }
  const unmet = decision.modifications.find((modification) => fieldsToDrop(modification).length > 0);
  if (!unmet) return call;
  const fields = listNames(fieldsToDrop(unmet).map((name) => ({ name })));
  const message = `The policy ${unmet.id} leaves out ${fields}, which this call cannot do without.`;
  throw new Denial("policy", [message, unmet.reason].filter(Boolean).join(" "));
}

async function applyPolicy(
  db: Db,
  record: CallRecord,
  { policy, base, proposed }: { policy: PolicyInForce; base: RunFacts; proposed: ValidatedCall },
): Promise<Pick<Examined, "call" | "facts" | "decision">> {
  for (let call = proposed; record.modifiedBy.length <= MAX_MODIFICATIONS;) {
    const { name: tool, action, risk } = call.contract;
    const resources = await call.contract.locate(db, call, base.run.room);
    const mixedScripts = proposed.mixedScripts.length > 0;
    const facts: Facts = { ...base, tool, action, risk, params: paramsOf(call), mixedScripts, resources };
    const decision = decide(policy, facts, new Date());
    record.proposedFacts ??= facts;
    record.call = call;
    record.facts = facts;
    record.events = eventsOf(call, resources);
    record.policyIds = [...new Set([...decision.policyIds, ...record.modifiedBy])];
    if (!decision.allowed) throw new Denial("policy", decision.reason);
    const next = await modified(db, record, call, decision);
    if (next === call) return { call, facts, decision };
    call = next;
  }
  throw new Denial("policy", "The policy's modifications of this call do not settle.");
}

/** Throws unless the flow rules let the events happen. */
export function applyRules(
  record: CallRecord,
  { rules }: PolicyInForce,
  from: ProcessState,
  events = record.events,
): FlowVerdict {
  const flow = checkFlow(rules, from, events);
  record.matches = flow.matches;
  if (flow.stop) throw new Denial("rule", describeMatch(flow.stop), "forbidden", flow.stop.effect === "kill");
  record.notes = [...new Set([...record.notes, ...flow.matches.map(describeMatch)])];
  return flow;
}

/** Throws the reason why the call may not be made. It changes nothing but the record. */
export async function examine(db: Db, record: CallRecord, trail: Trail): Promise<Examined> {
  const { contract, proposal } = record;
  const { tools, maxToolCalls } = record.caller.agent;
  if (trail.calls >= maxToolCalls)
    throw new Denial("limit", `The agent used all ${maxToolCalls} of its tool calls.`, "too_large", true);
  if (!contract) throw new Denial("tools", `This agent has no such tool. It has: ${tools.join(", ") || "none"}.`);
  const proposed = contract.validate(proposal.call.arguments, proposal.context.destination === null);
  record.proposed = proposed;
  // Before the policy, whose decisions would tell admins of a cell that the call was about to send.
  checkDestination(proposed, proposal.context.label);

  const policy = await currentPolicy(db);
  record.policyVersion = policy.version;
  const read = await resourcesOf(db, proposal.context.label);
  const given = read.flatMap((each) => eventsOn(each, "read")).filter(({ target }) => !trail.filesRead.has(target));
  record.given = await withObjectMarks(db, policy.rules, given);
  const decided = await applyPolicy(db, record, { policy, base: await runFacts(db, record, trail, read), proposed });

  record.events = await withObjectMarks(db, policy.rules, record.events);
  const flow = applyRules(record, policy, replay(policy.rules, record.given, trail.processUnder(policy.rules)));
  checkWaits(record.earlier?.waits ?? []);
  return { ...decided, policy, flow };
}
