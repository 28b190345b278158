import type { Resource } from "../contract/resources";
import type { Effect, EffectOf } from "./annotations";
import { authorize } from "./cedar";
import type { CompiledPolicy } from "./compile-policy";
import { cedarRequest, type Facts, type Moment } from "./facts";

/** `slot` names where Cedar keeps the policy preparsed. */
export interface Policy extends CompiledPolicy {
  slot: string;
}

export interface Denied {
  allowed: false;
  policyIds: string[];
  reason: string;
}

/** Allowed, once it has been modified, has waited and has been approved, in that order, as far as these ask. */
export interface Allowed {
  allowed: true;
  policyIds: string[];
  modifications: (EffectOf<"modify"> & { resource: Resource })[];
  deferrals: EffectOf<"defer">[];
  stepUps: EffectOf<"step_up">[];
}

export type Decision = Denied | Allowed;
export type DecisionName = Effect["decision"];

function denial(effects: Effect[]): Denied {
  const reasons = effects.map(({ id, reason }) => `The policy ${id} denies this call.${reason ? ` ${reason}` : ""}`);
  return {
    allowed: false,
    policyIds: effects.map(({ id }) => id),
    reason: reasons.join(" ") || "No policy allows this call.",
  };
}

/** The policies that match, in the order of the text. Undefined when one cannot be evaluated. */
function matching(policy: Policy, facts: Facts, resource: Resource, moment: Moment): Effect[] | undefined {
  const answer = authorize(policy.slot, policy.texts, cedarRequest(facts, resource, moment));
  // Cedar skips a policy that errors, so a broken forbid would allow (P7).
  if (answer.type === "failure" || answer.response.diagnostics.errors.length > 0) return undefined;
  const ids = new Set(answer.response.diagnostics.reason);
  return [...policy.policies.values()].flatMap(({ effect }) => (ids.has(effect.id) ? effect : []));
}

/** Asks once for each resource. All must be allowed, and what any of them asks holds for the call. */
export function decide(policy: Policy, facts: Facts, now: Date): Decision {
  const all = new Set<Effect>();
  const modifications: Allowed["modifications"] = [];
  for (const resource of facts.resources) {
    const effects = matching(policy, facts, resource, { now, drift: 0 });
    if (!effects) return { ...denial([]), reason: "The policy could not be evaluated, so the call is denied." };
    if (!effects.some(({ decision }) => decision === "allow"))
      return denial(effects.filter(({ decision }) => decision === "deny"));
    for (const effect of effects) {
      all.add(effect);
      if (effect.decision === "modify") modifications.push({ ...effect, resource });
    }
  }
  if (all.size === 0) return denial([]);
  return {
    allowed: true,
    policyIds: [...all].map(({ id }) => id),
    modifications,
    deferrals: [...all].filter((effect) => effect.decision === "defer"),
    stepUps: [...all].filter((effect) => effect.decision === "step_up"),
  };
}

export const MOST_DRIFT = 100;

/** Drift is asked about apart, and only step-ups are taken from the answer. So it can never deny a call. */
export function withDrift(policy: Policy, facts: Facts, decision: Allowed, moment: Moment): Allowed {
  if (![...policy.policies.values()].some(({ usesDrift }) => usesDrift)) return decision;
  const matched = facts.resources.flatMap((resource) => matching(policy, facts, resource, moment) ?? []);
  const added = [...new Set(matched)]
    .filter((effect) => effect.decision === "step_up")
    .filter(({ id }) => !decision.policyIds.includes(id));
  return {
    ...decision,
    policyIds: [...decision.policyIds, ...added.map(({ id }) => id)],
    stepUps: [...decision.stepUps, ...added],
  };
}

/** The strongest thing that a decision does. */
export function nameOf(decision: Decision): DecisionName {
  if (!decision.allowed) return "deny";
  if (decision.stepUps.length > 0) return "step_up";
  if (decision.deferrals.length > 0) return "defer";
  return decision.modifications.length > 0 ? "modify" : "allow";
}
