import { type Condition, effects } from "./rule-set";
import { RuleSyntaxError } from "./rule-syntax-error";
import type { Token, Tokens } from "./tokens";

const MAX_NESTING = 32;

/** Were these allowed as marks, a condition that was cut short would swallow the word after it. */
const RESERVED = new Set([
  ...effects,
  ...["source", "endorse", "declassify", "rule", "because", "if", "unless", "and", "or", "not", "true"],
]);

export function parseMark(tokens: Tokens): Token {
  return tokens.take("a mark's name", ({ type, text }) => type === "word" && !RESERVED.has(text)) ?? tokens.fail();
}

/** Adds each mark that the condition names to `tested`. */
export function parseCondition(tokens: Tokens, tested: Token[]): Condition {
  function joined(type: "and" | "or", parseOperand: () => Condition): Condition {
    const first = parseOperand();
    const operands = [first];
    while (tokens.keyword(type)) operands.push(parseOperand());
    return operands.length === 1 ? first : { type, operands };
  }

  function alternatives(depth: number): Condition {
    return joined("or", () => joined("and", () => operand(depth)));
  }

  function operand(depth: number): Condition {
    if (depth > MAX_NESTING) {
      throw new RuleSyntaxError(tokens.next, `at most ${MAX_NESTING} levels of \`not\` and brackets`, "more");
    }
    if (tokens.keyword("true")) return { type: "true" };
    if (tokens.keyword("not")) return { type: "not", operand: operand(depth + 1) };
    if (tokens.keyword("(")) {
      const inner = alternatives(depth + 1);
      tokens.expect(")");
      return inner;
    }
    const mark = parseMark(tokens);
    tested.push(mark);
    return { type: "mark", mark: mark.text };
  }

  return alternatives(0);
}
