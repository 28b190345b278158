import { recordNow } from "../journal/record";
import type { Policy, PolicyInput } from "./policy";

/** Proof that policy allowed a call, and that the journal says so. No tool runs without one, and only this file makes them. */
class Permit {
  readonly #policyIds: readonly string[];

  constructor(policyIds: readonly string[]) {
    this.#policyIds = policyIds;
  }

  get policyIds(): readonly string[] {
    return this.#policyIds;
  }
}
export type { Permit };

/** Decides, and resolves only once the decision is committed (P8). Gives the reason when it denies. */
export async function requestPermit(policy: Policy, input: PolicyInput, step: number): Promise<Permit | string> {
  const decision = policy(input);
  const { policyIds } = decision;
  await recordNow({ type: decision.allowed ? "tool.permitted" : "tool.denied", tool: input.tool, step, policyIds });
  return decision.allowed ? new Permit(policyIds) : decision.reason;
}
