import { CarrelError } from "@/lib/errors";
import type { ProcessState } from "@/lib/rules/evaluate";
import { catalogue } from "../catalogue";
import type { Arguments } from "../contract/contract";
import type { Resource } from "../contract/resources";
import { checkFlow, type FlowMatch } from "../flow";
import type { CallEvent } from "../flow-events";
import type { Approver } from "./annotations";
import type { PolicyInForce } from "./current-policy";
import { type Allowed, type Decision, type DecisionName, decide, nameOf } from "./decide";
import { type Facts, paramsOf } from "./facts";
import { fieldsToDrop, MAX_MODIFICATIONS, trimArguments } from "./modify-call";

/** A call as the model proposed it. */
export interface PastCall {
  facts: Facts;
  args: Arguments;
  events: CallEvent[];
  /** What its result turned out to draw on, beyond the resources in its facts. */
  unforeseen: Resource[];
}

export interface Outcome {
  /** `kill` is a denial that ends the run. */
  decision: DecisionName | "kill";
  /** What is done to a call that goes ahead, in words. Two outcomes are alike when this and the decision are. */
  terms: string[];
  /** Empty when a call is denied for want of a permit, or because the policy cannot be evaluated. */
  by: { kind: "policy" | "rule"; id: string; reason?: string }[];
}

const APPROVERS: Record<Approver, string> = { asker: "the asker", "room-owner": "the room's owner", admin: "an admin" };

function byPolicies({ policies }: PolicyInForce, ids: string[]): Outcome["by"] {
  return [...new Set(ids)].map((id) => ({ kind: "policy", id, reason: policies.get(id)?.effect.reason }));
}

function byRule({ rule, because }: FlowMatch): Outcome["by"][number] {
  return { kind: "rule", id: rule, reason: because };
}

/** The first modification that changes the call. It takes a field to be one that the call can do without. */
function modifyOnce(call: PastCall, decision: Allowed): { id: string; call?: PastCall } | undefined {
  const contract = catalogue().find(({ name }) => name === call.facts.tool);
  if (!contract) return undefined;
  for (const modification of decision.modifications) {
    const dropped = fieldsToDrop(modification);
    const { args, changes } = trimArguments(contract, call.args, modification);
    if (dropped.length + changes.length === 0) continue;
    const resources = call.facts.resources.map((each) =>
      each === modification.resource
        ? { ...each, fields: each.fields.filter((name) => !dropped.includes(name)) }
        : each,
    );
    try {
      const params = paramsOf(contract.validate(args, true));
      return { id: modification.id, call: { ...call, args, facts: { ...call.facts, params, resources } } };
    } catch (error) {
      if (error instanceof CarrelError) return { id: modification.id };
      throw error;
    }
  }
  return undefined;
}

/** From the call before and after, so that the order and the number of steps make no difference. */
function describeChanges(before: PastCall, after: PastCall): string[] {
  const fields = before.facts.resources.flatMap(({ fields: used }, at) =>
    used.filter((name) => !after.facts.resources[at]?.fields.includes(name)),
  );
  const parameters = Object.keys({ ...before.args, ...after.args }).flatMap((name) => {
    const value = after.args[name];
    if (value === before.args[name]) return [];
    return typeof value === "number" ? `${name} capped at ${value}` : `${name} dropped`;
  });
  return [...fields.map((name) => `${name} left out`), ...parameters];
}

function waitsOf(decision: Allowed): string[] {
  return [...decision.stepUps, ...decision.deferrals].map(({ id }) => id);
}

function policyOutcome(policy: PolicyInForce, proposed: PastCall): Outcome {
  const now = new Date(proposed.facts.proposedAt);
  const denied = (ids: string[]): Outcome => ({ decision: "deny", terms: [], by: byPolicies(policy, ids) });
  const modifiedBy: string[] = [];
  let call = proposed;
  let decision: Decision;
  for (;;) {
    decision = decide(policy, call.facts, now);
    if (!decision.allowed) return denied(decision.policyIds);
    const step = modifyOnce(call, decision);
    if (!step) break;
    if (!step.call || modifiedBy.length > MAX_MODIFICATIONS) return denied([step.id]);
    modifiedBy.push(step.id);
    call = step.call;
  }
  const waits = waitsOf(decision);
  if (call.unforeseen.length > 0) {
    const ofResult = decide(policy, { ...call.facts, resources: call.unforeseen }, now);
    const unmet = ofResult.allowed ? waitsOf(ofResult).filter((id) => !waits.includes(id)) : ofResult.policyIds;
    if (!ofResult.allowed || unmet.length > 0) return denied(unmet);
  }
  const restricting = [...waits, ...modifiedBy];
  const permits = decision.policyIds.filter((id) => policy.policies.get(id)?.effect.decision === "allow");
  return {
    decision: waits.length > 0 ? nameOf(decision) : modifiedBy.length > 0 ? "modify" : "allow",
    terms: [
      ...describeChanges(proposed, call),
      ...decision.deferrals.map(({ until }) => `until ${until}`),
      ...decision.stepUps.map(({ approver }) => `by ${APPROVERS[approver]}`),
    ],
    by: byPolicies(policy, restricting.length > 0 ? restricting : permits),
  };
}

/** What the policy and the rules make of a past call, as examine.ts would have, in a run that had reached `process`. */
export function outcomeOf(policy: PolicyInForce, call: PastCall, process: ProcessState): Outcome {
  const { decision, terms, by } = policyOutcome(policy, call);
  if (decision === "deny") return { decision, terms, by };
  const { stop, matches } = checkFlow(policy.rules, process, call.events);
  if (stop) return { decision: stop.effect === "kill" ? "kill" : "deny", terms: [], by: [byRule(stop)] };
  const noting = [...new Map(matches.map((match) => [match.rule, byRule(match)])).values()];
  return {
    decision,
    terms: [...new Set([...terms, ...noting.map(({ id }) => `noted by ${id}`)])].sort(),
    by: [...(decision === "allow" && noting.length > 0 ? [] : by), ...noting],
  };
}
