import { PolicyError, problemAt } from "./problem";

export const MAX_POLICY_CHARACTERS = 100_000;
const MAX_POLICIES = 200;
const MAX_NESTING = 12;
const MAX_OPERATORS = 100;

export interface PolicyText {
  text: string;
  /** The text with its strings and comments blanked. */
  code: string;
  /** Where it starts in the whole. */
  index: number;
}

/** Cedar parses and evaluates by recursion, and overflows its stack at about 200 levels. */
function checkSize(whole: string, { code, index }: PolicyText): void {
  let depth = 0;
  for (const bracket of code.matchAll(/[()[\]{}]/g)) {
    depth = Math.max(0, depth + ("([{".includes(bracket[0]) ? 1 : -1));
    if (depth > MAX_NESTING)
      throw new PolicyError(problemAt(whole, index + bracket.index, `Brackets can nest at most ${MAX_NESTING} deep.`));
  }
  if ((code.match(/&&|\|\||[-+*.[!]|\b(if|when|unless)\b/g)?.length ?? 0) > MAX_OPERATORS) {
    const message = `A policy can have at most ${MAX_OPERATORS} operators. Split it, or test a set with contains.`;
    throw new PolicyError(problemAt(whole, index, message));
  }
}

/** Each policy with its place, which Cedar's own splitting does not give. Throws before Cedar sees one that is too big. */
export function splitPolicies(whole: string): PolicyText[] {
  const blanked = whole.replace(/"(?:[^"\\]|\\[^])*"|\/\/[^\n\r]*/g, (found) => " ".repeat(found.length));
  const policies = Array.from(blanked.matchAll(/[^\s;][^;]*;?/g), ({ 0: code, index }) => ({
    text: whole.slice(index, index + code.length),
    code,
    index,
  }));
  const tooMany = policies[MAX_POLICIES];
  if (tooMany) throw new PolicyError(problemAt(whole, tooMany.index, `There can be at most ${MAX_POLICIES} policies.`));
  for (const policy of policies) checkSize(whole, policy);
  return policies;
}
