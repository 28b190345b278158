import { randomUUID } from "node:crypto";
import { preparsePolicySet, statefulIsAuthorized } from "@cedar-policy/cedar-wasm/nodejs";

/** Policy sees structured facts only, never a model's text. */
export interface PolicyInput {
  personId: string;
  agent: string;
  tool: string;
  action: string;
  /** How often this run has called this tool before. */
  earlierCalls: number;
}

export type Decision = { allowed: true; policyIds: string[] } | { allowed: false; policyIds: string[]; reason: string };
export type Policy = (input: PolicyInput) => Decision;

/** Policy only restricts: which cells a call may read is for the grants to say. */
export const defaultPolicies: Record<string, string> = {
  "allow-reads": `permit (principal, action == Action::"read", resource);`,
  "allow-asking": `permit (principal, action == Action::"ask", resource);`,
  "at-most-five-requests-a-run": `forbid (principal, action == Action::"ask", resource) when { context.earlierCalls >= 5 };`,
  "allow-suggesting": `permit (principal, action == Action::"suggest", resource);`,
  "at-most-twenty-writes-a-run": `forbid (principal, action == Action::"suggest", resource) when { context.earlierCalls >= 20 };`,
};

export function compilePolicy(staticPolicies: Record<string, string>): Policy {
  const preparsedPolicySetId = randomUUID();
  const parsed = preparsePolicySet(preparsedPolicySetId, { staticPolicies });
  if (parsed.type === "failure") throw new Error(`The policy does not parse: ${parsed.errors[0]?.message ?? ""}`);
  return ({ personId, agent, tool, action, earlierCalls }) => {
    const answer = statefulIsAuthorized({
      preparsedPolicySetId,
      principal: { type: "Person", id: personId },
      action: { type: "Action", id: action },
      resource: { type: "Tool", id: tool },
      context: { agent, earlierCalls },
      entities: [],
    });
    // Cedar skips a policy that errors, so a broken forbid would allow (P7).
    if (answer.type === "failure" || answer.response.diagnostics.errors.length > 0) {
      return { allowed: false, policyIds: [], reason: "The policy could not be evaluated, so the call is denied." };
    }
    const policyIds = answer.response.diagnostics.reason;
    if (answer.response.decision === "allow") return { allowed: true, policyIds };
    const reason =
      policyIds.length > 0 ? `The policy ${policyIds.join(", ")} denies this call.` : "No policy allows this call.";
    return { allowed: false, policyIds, reason };
  };
}
