import { parseClause, parsePattern } from "./parse-clause";
import { parseMark } from "./parse-condition";
import type { MarkChange, Rule, RuleSet, RuleWarning, Source } from "./rule-set";
import { RuleSyntaxError } from "./rule-syntax-error";
import { type Token, Tokens } from "./tokens";

export { RuleSyntaxError };

function parseSource(tokens: Tokens): Source {
  const mark = parseMark(tokens).text;
  tokens.expect("=");
  return { mark, pattern: parsePattern(tokens, tokens.expect("file", "endpoint", "exec")) };
}

function parseChange(tokens: Tokens, type: MarkChange["type"]): MarkChange {
  const mark = parseMark(tokens).text;
  tokens.expect("by");
  return { type, mark, pattern: parsePattern(tokens, tokens.expect("exec")) };
}

function parseRule(tokens: Tokens, lineOfName: Map<string, number>, tested: Token[]): Rule {
  const name = tokens.take("the rule's name", ({ type }) => type === "word") ?? tokens.fail();
  const earlier = lineOfName.get(name.text);
  if (earlier) throw new RuleSyntaxError(name, "a new name", `\`${name.text}\`, which line ${earlier} already uses`);
  lineOfName.set(name.text, name.line);
  tokens.expect(":");
  const clauses = [parseClause(tokens, tested) ?? tokens.fail()];
  for (let clause; (clause = parseClause(tokens, tested));) clauses.push(clause);
  const because = tokens.keyword("because") && (tokens.string("the reason") ?? tokens.fail()).text;
  return { name: name.text, clauses, because };
}

function warnOfUnmade(tested: Token[], makers: Source[]): RuleWarning[] {
  const made = new Set(makers.map(({ mark }) => mark));
  return tested
    .filter(({ text }) => !made.has(text))
    .map(({ line, column, text }) => ({
      line,
      column,
      message: `No \`source\` or \`endorse\` makes the mark \`${text}\`, so no agent will have it.`,
    }));
}

/** Throws a `RuleSyntaxError` at the first mistake. */
export function parseRules(text: string): RuleSet {
  const tokens = new Tokens(text);
  const sources: Source[] = [];
  const changes: MarkChange[] = [];
  const rules: Rule[] = [];
  const lineOfName = new Map<string, number>();
  const tested: Token[] = [];
  while (tokens.next.type !== "end") {
    const word = tokens.expect("source", "endorse", "declassify", "rule");
    if (word === "source") sources.push(parseSource(tokens));
    else if (word === "rule") rules.push(parseRule(tokens, lineOfName, tested));
    else changes.push(parseChange(tokens, word));
  }
  const makers = [...sources, ...changes.filter(({ type }) => type === "endorse")];
  return { sources, changes, rules, warnings: warnOfUnmade(tested, makers) };
}
