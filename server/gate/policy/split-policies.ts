import { PolicyError, problemAt } from "./problem";

export const MAX_POLICY_CHARACTERS = 100_000;
const MAX_POLICIES = 200;
const MAX_NESTING = 12;
const MAX_OPERATORS = 100;
const MAX_CHARACTERS_OF_ONE = 20_000;
const MAX_STRING_CHARACTERS = 1000;
const MAX_HAS_NAMES = 4;

export interface PolicyText {
  text: string;
  /** The text with its comments and the insides of its strings blanked. */
  code: string;
  /** Where it starts in the whole. */
  index: number;
}

/** Cedar parses and evaluates by recursion, and overflows its stack at about 200 levels. */
function checkSize(whole: string, { code, index }: PolicyText): void {
  if (code.length > MAX_CHARACTERS_OF_ONE)
    throw new PolicyError(problemAt(whole, index, "One policy can be at most 20,000 characters long. Split it."));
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

/**
 * Cedar expands `X is T in Y` and `X has a.b` into tests that each repeat X, so nesting them takes exponential time.
 * Only brackets can nest them, so X may hold none.
 */
function checkExpansion(whole: string, { code, index }: PolicyText): void {
  let hasBrackets = false;
  const tokens =
    /[()[\]{},]|&&|\|\||\b(?:if|then|else)\b|\b(is\s+\w+(?:\s*::\s*\w+)*\s+in\b|has\s+\w+(?:\s*\.\s*\w+)+)/g;
  for (const { 0: token, 1: shorthand, index: at } of code.matchAll(tokens)) {
    if (shorthand === undefined) hasBrackets = ")]}".includes(token);
    else if (hasBrackets || shorthand.split(".").length > MAX_HAS_NAMES) {
      const message = `"is … in" and "has a.b" cannot follow brackets, and "has" takes at most ${MAX_HAS_NAMES} names. Write separate tests, joined by &&.`;
      throw new PolicyError(problemAt(whole, index + at, message));
    }
  }
}

function blank(whole: string): string {
  return whole.replace(/"(?:[^"\\]|\\[^])*("?)|\/\/[^\n\r]*/g, (found, close: string | undefined, index: number) => {
    if (close === undefined) return " ".repeat(found.length);
    if (close === "") throw new PolicyError(problemAt(whole, index, "This string has no closing quote."));
    // The time that `like` takes is the product of two lengths.
    if (found.length - 2 > MAX_STRING_CHARACTERS)
      throw new PolicyError(problemAt(whole, index, "A string can be at most 1,000 characters long."));
    return `"${" ".repeat(found.length - 2)}"`;
  });
}

/** Each policy with its place, which Cedar's own splitting does not give. Throws before Cedar sees one that is too big. */
export function splitPolicies(whole: string): PolicyText[] {
  const policies = Array.from(blank(whole).matchAll(/[^\s;][^;]*;?/g), ({ 0: code, index }) => ({
    text: whole.slice(index, index + code.length),
    code,
    index,
  }));
  const tooMany = policies[MAX_POLICIES];
  if (tooMany) throw new PolicyError(problemAt(whole, tooMany.index, `There can be at most ${MAX_POLICIES} policies.`));
  for (const policy of policies) {
    checkSize(whole, policy);
    checkExpansion(whole, policy);
  }
  return policies;
}
