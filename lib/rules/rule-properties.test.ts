import fc from "fast-check";
import { expect, test } from "vitest";
import { layouts, printProgram, programs, traces } from "../../test/rule-arbitraries";
import { fits, modelMatches } from "../../test/rule-model";
import { parseRules, RuleSyntaxError } from "./parse-rules";
import { parseTrace } from "./parse-trace";
import { compilePattern, matchesPattern } from "./pattern";
import { runTrace } from "./run-trace";

const eitherWay = ["mark", "not", "and", "or", "target", "target not", "lineage-includes exec", "after", "exits"];
const constructs = [
  ...eitherWay.flatMap((name) => [`${name}: true`, `${name}: false`]),
  ...["true: true", "endorse: true", "declassify: false"],
  ...["file source on read", "file source on exec", "endpoint source on recv", "exec source on exec"].map(
    (route) => `${route}: true`,
  ),
  ...["read", "exec", "recv"].map((op) => `object's mark on ${op}: true`),
  ...["exec", "read", "write", "unlink", "connect", "recv"].map((op) => `${op} clause on ${op}`),
  ...["open clause on read", "open clause on write", "exec clause on exec with an argument"],
  ...["mark inherited", "lineage inherited", "after inherited"],
  ...["stale by the first since", "stale by a further since", "after and since at once"],
  ...["notify", "block", "kill", "a later, stronger clause", "a tie"],
];

test("the parser and evaluator agree with the naive reference, on cases that exercise every construct", () => {
  const casesWith = new Map<string, number>();
  fc.assert(
    fc.property(programs, layouts, traces, (program, layout, trace) => {
      const seen = new Set<string>();
      const expected = modelMatches(program, trace, (construct) => seen.add(construct));
      const events = parseTrace(trace.map((event) => JSON.stringify(event)).join("\n"));
      expect(runTrace(parseRules(printProgram(program, layout)), events)).toEqual(expected);
      for (const construct of seen) casesWith.set(construct, (casesWith.get(construct) ?? 0) + 1);
    }),
    { seed: 5, numRuns: 3000 },
  );
  expect([...casesWith.keys()].sort()).toEqual(constructs.toSorted());
  expect([...casesWith].filter(([, cases]) => cases < 20)).toEqual([]);
}, 60_000);

test("patterns agree with a backtracking matcher", () => {
  const textOf = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), minLength: 1, maxLength: 6 });
  const kinds = fc.constantFrom("file", "exec", "endpoint");
  const answers = { true: 0, false: 0 };
  fc.assert(
    fc.property(kinds, textOf("a", ".", "/", "*", "**", "**/"), textOf("a", "A", ".", "/"), (kind, glob, target) => {
      const expected = fits(kind, glob, target);
      answers[`${expected}`]++;
      return matchesPattern(compilePattern(kind, glob), target) === expected;
    }),
    { seed: 5, numRuns: 20_000 },
  );
  expect(Math.min(answers.true, answers.false)).toBeGreaterThan(2000);
});

test("damaged rules either parse, or fail at a place within the text", () => {
  let refused = 0;
  const junk = fc.constantFrom("", '"', "(", ":", "\\", "\0", " or ", "😀");
  fc.assert(
    fc.property(programs, layouts, fc.nat(), junk, (program, layout, place, inserted) => {
      const whole = printProgram(program, layout);
      const text = whole.slice(0, place % whole.length) + inserted + whole.slice((place % whole.length) + 3);
      try {
        parseRules(text);
      } catch (error) {
        if (!(error instanceof RuleSyntaxError)) throw error;
        refused++;
        expect(error.message).toMatch(/line \d+, column \d+: expected \S.*, but found \S/);
        expect(error.column).toBeLessThanOrEqual(text.split(/\r\n?|\n/)[error.line - 1].length + 1);
      }
    }),
    { seed: 5, numRuns: 300 },
  );
  expect(refused).toBeGreaterThan(150);
});
