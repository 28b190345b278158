import { expect, test } from "vitest";
import { parseRules } from "./parse-rules";

test.each(["", "\uFEFF", ' \n# only a "comment\n'])("%j holds no rules", (text) => {
  expect(parseRules(text)).toEqual({ sources: [], changes: [], rules: [], warnings: [] });
});

test.each([
  ["allow", 1, 1, "expected `source`, `endorse`, `declassify` or `rule`, but found `allow`"],
  ['source A file "a"', 1, 10, "expected `=`, but found `file`"],
  ['\uFEFFsource not = file "a"', 1, 8, "expected a mark's name"],
  ['endorse A by file "a"', 1, 14, "expected `exec`"],
  ["rule a:\n\n# nothing\n", 1, 8, "expected `notify`, `block` or `kill`, but found the end of the rules"],
  ['rule a:\r\n  block write "a"', 2, 15, 'expected `file`, but found "a"'],
  ['rule a:\r  block connect file "a"', 2, 17, "expected `endpoint`"],
  ['rule a: block fork "a"', 1, 15, "`connect` or `recv`, but found `fork`"],
  ["rule a: block exec git", 1, 20, "expected a pattern in double quotes"],
  ["rule a: block exec “git”", 1, 20, "write straight double quotes"],
  ['rule a: block exec "git\n  because "no"', 1, 20, "expected a closing quote"],
  ['rule a: block exec ""', 1, 20, "a pattern of 1 to 500 characters"],
  ['rule a: block exec "😀" if A B', 1, 29, "expected `and`, `or`, `unless`, `notify`"],
  ['rule a: block exec "a" if A and unless target "a"', 1, 33, "or a mark's name, but found `unless`"],
  ['rule a: block exec "a" if (A', 1, 29, "`or` or `)`"],
  ['rule a: block exec "a" if \u200BA', 1, 27, "the character U+200B"],
  ['rule a: block exec "a" unless after exec "b" exits ok', 1, 52, "expected a whole number"],
  ['rule a: block exec "a" unless after read "b" exits 0', 1, 46, "expected `since`"],
  ['rule a: block exec "a" because "b" kill exec "c"', 1, 36, "or `rule`, but found `kill`"],
  ['rule a: block exec "a"\nrule a: block exec "b"', 2, 6, "which line 1 already uses"],
])("%j fails at line %i, column %i", (text, line, column, message) => {
  expect(() => parseRules(text)).toThrow(expect.objectContaining({ code: "invalid_input", line, column }));
  expect(() => parseRules(text)).toThrow(`line ${line}, column ${column}: expected `);
  expect(() => parseRules(text)).toThrow(message);
});

test("size and nesting are bounded, but a long flat condition is not nesting", () => {
  const withCondition = (condition: string) => () => parseRules(`rule a: block exec "a" if ${condition}`);
  expect(withCondition(`${"not ".repeat(32)}true`)).not.toThrow();
  expect(withCondition(`${"not ".repeat(33)}true`)).toThrow("at most 32 levels");
  expect(withCondition("(".repeat(50_000))).toThrow("at most 32 levels");
  expect(withCondition(`${"true or ".repeat(10_000)}true`)).not.toThrow();
  expect(() => parseRules(`source A = file "${"a".repeat(501)}"`)).toThrow("one of 501");
  expect(() => parseRules("#\n".repeat(50_001))).toThrow("within 100000 characters");
});

test("a mark that is tested but never made is a warning", () => {
  const { warnings } = parseRules(`rule a: block exec "a" if A or B or C
    source A = file "a" endorse B by exec "b" declassify C by exec "c"`);
  expect(warnings).toEqual([{ line: 1, column: 37, message: expect.stringContaining("`C`") }]);
});
