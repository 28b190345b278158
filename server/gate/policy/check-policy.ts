import type { ValidationError } from "@cedar-policy/cedar-wasm/nodejs";
import type { Contract } from "../contract/contract";
import type { EffectOf } from "./annotations";
import { withCedar } from "./cedar";
import { cedarProblem, type CompiledPolicy, compilePolicy } from "./compile-policy";
import { PolicyError, type Problem, problemAt } from "./problem";
import { policySchema } from "./schema";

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

/** A policy with errors cannot be saved. A warning is for one that can never match. */
export function checkPolicy(text: string, contracts: readonly Contract[]): { errors: Problem[]; warnings: Problem[] } {
  let compiled: CompiledPolicy;
  try {
    compiled = compilePolicy(text);
  } catch (error) {
    if (error instanceof PolicyError) return { errors: [error.problem], warnings: [] };
    throw error;
  }
  const { texts, policies } = compiled;
  const answer = withCedar((cedar) =>
    cedar.validate({ schema: policySchema(contracts), policies: { staticPolicies: texts } }),
  );
  if (answer.type === "failure") throw new Error(`The schema is not valid: ${answer.errors[0]?.message ?? ""}`);
  // Cedar repeats a fault for each tool that the policy could match.
  const locate = (found: ValidationError[]): Problem[] => {
    const problems = found.flatMap(({ policyId, error }) => {
      const source = policies.get(policyId)?.source;
      return source ? cedarProblem(text, source, error) : [];
    });
    const byPlace = new Map(problems.toReversed().map((problem) => [`${problem.line} ${problem.column}`, problem]));
    return [...byPlace.values()].sort((a, b) => a.line - b.line || a.column - b.column);
  };
  const unknown = [...policies.values()].flatMap(({ effect, source }) =>
    effect.decision === "modify"
      ? unknownParameter(effect, contracts).map((message) => problemAt(text, source.index, message))
      : [],
  );
  const allowsNothing = ![...policies.values()].some(({ effect }) => effect.decision === "allow");
  return {
    errors: [...locate(answer.validationErrors), ...unknown],
    warnings: [
      ...(allowsNothing ? [problemAt(text, 0, "There is no permit, so every call will be denied.")] : []),
      ...locate(answer.validationWarnings),
    ],
  };
}
