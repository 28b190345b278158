import { setImmediate } from "node:timers/promises";
import type { ValidationError } from "@cedar-policy/cedar-wasm/nodejs";
import type { Contract } from "../contract/contract";
import type { EffectOf } from "./annotations";
import { withCedar } from "./cedar";
import { cedarProblem, type CompiledPolicy, compilePolicy } from "./compile-policy";
import { PolicyError, type Problem, problemAt } from "./problem";
import { policySchema } from "./schema";
import type { PolicyText } from "./split-policies";

const MAX_PROBLEMS_A_POLICY = 10;

export interface Findings {
  errors: Problem[];
  warnings: Problem[];
}

function unknownParameter({ caps, dropParameters }: EffectOf<"modify">, contracts: readonly Contract[]): string[] {
  const parameters = contracts.flatMap((contract) => Object.entries(contract.parameters));
  return [
    ...caps
      .filter(([name]) => !parameters.some(([each, { type }]) => each === name && type === "integer"))
      .map(([name]) => `No tool has an integer parameter "${name}" to cap.`),
    ...dropParameters
      .filter((name) => !parameters.some(([each]) => each === name))
      .map((name) => `No tool has a parameter "${name}" to drop.`),
  ];
}

/** Cedar repeats a fault for each tool that the policy could match. */
function locate(text: string, source: PolicyText, found: ValidationError[]): Problem[] {
  const byPlace = new Map(found.toReversed().map(({ error }) => [error.sourceLocations?.[0]?.start ?? 0, error]));
  return [...byPlace]
    .sort(([a], [b]) => a - b)
    .slice(0, MAX_PROBLEMS_A_POLICY)
    .map(([, error]) => cedarProblem(text, source, error));
}

/** A policy with errors cannot be saved. A warning is for one that can never match. */
export async function checkPolicy(text: string, contracts: readonly Contract[]): Promise<Findings> {
  let policies: CompiledPolicy["policies"];
  try {
    ({ policies } = compilePolicy(text));
  } catch (error) {
    if (error instanceof PolicyError) return { errors: [error.problem], warnings: [] };
    throw error;
  }
  const schema = policySchema(contracts);
  const findings: Findings = { errors: [], warnings: [] };
  if (![...policies.values()].some(({ effect }) => effect.decision === "allow"))
    findings.warnings.push(problemAt(text, 0, "There is no permit, so every call will be denied."));
  // One at a time, since Cedar holds the thread that serves every workspace.
  for (const [id, { effect, source }] of policies) {
    await setImmediate();
    const answer = withCedar((cedar) =>
      cedar.validate({ schema, policies: { staticPolicies: { [id]: source.text } } }),
    );
    if (answer.type === "failure") throw new Error(`The schema is not valid: ${answer.errors[0]?.message ?? ""}`);
    const unknown = effect.decision === "modify" ? unknownParameter(effect, contracts) : [];
    findings.errors.push(
      ...unknown.slice(0, MAX_PROBLEMS_A_POLICY).map((message) => problemAt(text, source.index, message)),
      ...locate(text, source, answer.validationErrors),
    );
    // Cedar also calls a policy impossible when it could not make sense of it.
    if (answer.validationErrors.length === 0)
      findings.warnings.push(...locate(text, source, answer.validationWarnings));
  }
  return findings;
}
