import { parseCondition } from "./parse-condition";
import { compilePattern, type Pattern, type PatternKind } from "./pattern";
import { type Clause, effects, type EventPattern, type Exception, operations } from "./rule-set";
import { RuleSyntaxError } from "./rule-syntax-error";
import type { Token, Tokens } from "./tokens";

const MAX_PATTERN_LENGTH = 500;

export function parsePattern(tokens: Tokens, kind: PatternKind): Pattern {
  const token = tokens.string("a pattern") ?? tokens.fail();
  const { length } = token.text;
  if (length === 0 || length > MAX_PATTERN_LENGTH) {
    throw new RuleSyntaxError(token, `a pattern of 1 to ${MAX_PATTERN_LENGTH} characters`, `one of ${length}`);
  }
  return compilePattern(kind, token.text);
}

function parseEvent(tokens: Tokens, kindWord: "required" | "optional"): EventPattern {
  const op = tokens.expect(...operations);
  if (op === "exec") return { op, pattern: parsePattern(tokens, op), arg: tokens.string("an argument")?.text };
  const kind = op === "connect" || op === "recv" ? "endpoint" : "file";
  if (!tokens.keyword(kind) && kindWord === "required") tokens.fail();
  return { op, pattern: parsePattern(tokens, kind) };
}

function parseExit(tokens: Tokens): number {
  const token = tokens.take("a whole number", ({ type, text }) => type === "word" && /^-?\d{1,15}$/.test(text));
  return Number((token ?? tokens.fail()).text);
}

function parseAfter(tokens: Tokens): Exception {
  const event = parseEvent(tokens, "optional");
  const exit = event.op === "exec" && tokens.keyword("exits") ? parseExit(tokens) : undefined;
  const since: EventPattern[] = [];
  while (tokens.keyword(since.length === 0 ? "since" : "or")) since.push(parseEvent(tokens, "optional"));
  const key = JSON.stringify([exit, ...[event, ...since].map(({ op, pattern, arg }) => [op, pattern.text, arg])]);
  return { type: "after", key, event, exit, since };
}

function parseException(tokens: Tokens, kind: PatternKind): Exception {
  switch (tokens.expect("target", "lineage-includes", "after")) {
    case "target":
      return { type: "target", negated: tokens.keyword("not") !== undefined, pattern: parsePattern(tokens, kind) };
    case "lineage-includes": {
      const pattern = parsePattern(tokens, tokens.expect("exec"));
      return { type: "lineage", key: pattern.text, pattern };
    }
    case "after":
      return parseAfter(tokens);
  }
}

/** Gives nothing when no clause starts here. Adds each mark that the clause names to `tested`. */
export function parseClause(tokens: Tokens, tested: Token[]): Clause | undefined {
  const effect = tokens.keyword(...effects);
  if (!effect) return undefined;
  const event = parseEvent(tokens, "required");
  return {
    effect,
    event,
    condition: tokens.keyword("if") ? parseCondition(tokens, tested) : { type: "true" },
    unless: tokens.keyword("unless") && parseException(tokens, event.pattern.kind),
  };
}
