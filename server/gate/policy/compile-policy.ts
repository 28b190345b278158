import type { DetailedError } from "@cedar-policy/cedar-wasm/nodejs";
import { BadAnnotation, type Effect, readEffect } from "./annotations";
import { withCedar } from "./cedar";
import { PolicyError, type Problem, problemAt } from "./problem";
import { type PolicyText, splitPolicies } from "./split-policies";

export interface CompiledPolicy {
  /** By id, as Cedar is given them. */
  texts: Record<string, string>;
  policies: Map<string, { effect: Effect; source: PolicyText; usesDrift: boolean }>;
}

/** Cedar counts bytes, from the start of one policy. */
export function cedarProblem(whole: string, { text, index }: PolicyText, error: DetailedError): Problem {
  const [place] = error.sourceLocations ?? [];
  const offset = Buffer.from(text)
    .subarray(0, place?.start ?? 0)
    .toString().length;
  const said = [
    error.message.replace(/^(failed to parse policy.*?: |for policy `.*?`, )/, ""),
    place?.label,
    error.help,
  ];
  return problemAt(
    whole,
    index + offset,
    said
      .filter(Boolean)
      .join("; ")
      .replace(/(?<![.?])$/, "."),
  );
}

/** Cedar names only the forbids when one matches. As a permit, a softer one is named beside whatever allows the call. */
function asPermit({ text, code }: PolicyText): string {
  const at = /(?<!@\s*)\bforbid\b/.exec(code)?.index ?? 0;
  return `${text.slice(0, at)}permit${text.slice(at + "forbid".length)}`;
}

/** Throws `PolicyError` at the first fault. Whether it fits the schema is another question: see check-policy.ts. */
export function compilePolicy(whole: string): CompiledPolicy {
  const policies: CompiledPolicy["policies"] = new Map();
  for (const [at, source] of splitPolicies(whole).entries()) {
    const parsed = withCedar((cedar) => cedar.policyToJson(source.text));
    const refuse = (message: string): PolicyError => new PolicyError(problemAt(whole, source.index, message));
    if (parsed.type === "failure") {
      const [error] = parsed.errors;
      throw error
        ? new PolicyError(cedarProblem(whole, source, error.related?.[0] ?? error))
        : refuse("It is not Cedar.");
    }
    const { effect: keyword, annotations = {}, conditions } = parsed.json;
    let effect: Effect;
    try {
      // Cedar gives null for an annotation that has no value.
      const values = Object.entries<string | null>(annotations).map(([name, value]) => [name, value ?? ""] as const);
      effect = readEffect(keyword, Object.fromEntries(values), `policy-${at + 1}`);
    } catch (error) {
      throw error instanceof BadAnnotation ? refuse(error.message) : error;
    }
    if (policies.has(effect.id)) throw refuse(`Two policies have the id "${effect.id}".`);
    const usesDrift = JSON.stringify(conditions).includes('{"left":{"Var":"context"},"attr":"drift"}');
    if (usesDrift && effect.decision !== "step_up")
      throw refuse('Drift is only a signal, so only a policy that decides "step_up" can test it.');
    policies.set(effect.id, { effect, source, usesDrift });
  }
  const texts = [...policies].map(([id, { effect, source }]) => {
    const isSoft = effect.decision !== "allow" && effect.decision !== "deny";
    return [id, isSoft ? asPermit(source) : source.text] as const;
  });
  return { texts: Object.fromEntries(texts), policies };
}
