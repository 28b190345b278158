import { expect, test } from "vitest";
import { applyEvent, checkEvent, FRESH_PROCESS } from "./evaluate";
import { parseRules } from "./parse-rules";

const text = `source OUTSIDE = endpoint "*"
  rule fresh: block exec "publish" unless after exec "validate" exits 0 since write "drafts/**" or exec "publish"`;
const rules = parseRules(text);
const publish = { op: "exec", target: "publish" } as const;
const validate = { op: "exec", target: "validate" } as const;
const validated = applyEvent(rules, FRESH_PROCESS, { ...validate, exit: 0 }, []).process;

test("an exec counts for `exits` only once it is replayed with that code", () => {
  const started = checkEvent(rules, FRESH_PROCESS, validate, []).process;
  const endedWith = (exit: number) => applyEvent(rules, started, { ...validate, exit }, []).process;
  const effects = [started, endedWith(1), endedWith(0)].map((state) => checkEvent(rules, state, publish, []).effect);
  expect(effects).toEqual(["block", "block", undefined]);
});

test("one validation allows one publish", () => {
  const first = checkEvent(rules, validated, publish, []);
  expect([first.effect, checkEvent(rules, first.process, publish, []).effect]).toEqual([undefined, "block"]);
});

test("a stored state keeps its meaning when other rules are added", () => {
  const edited = parseRules(`rule new: block exec "deploy" unless after exec "test" exits 0\n${text}`);
  const stored = JSON.parse(JSON.stringify(validated));
  expect(checkEvent(edited, stored, publish, []).effect).toBeUndefined();
  expect(checkEvent(edited, stored, { op: "exec", target: "deploy" }, []).effect).toBe("block");
});

test("each matching rule is listed once, strongest first, and a stopped event changes nothing", () => {
  const several = parseRules(`source A = file "a"
    rule one: notify read file "a"
    rule two: notify open file "*" kill read file "a" if A because "no"
    rule three: kill open file "a"`);
  expect(checkEvent(several, FRESH_PROCESS, { op: "read", target: "a" }, ["B"])).toEqual({
    effect: "kill",
    matches: [
      { rule: "two", effect: "kill", because: "no" },
      { rule: "three", effect: "kill" },
      { rule: "one", effect: "notify" },
    ],
    process: { marks: [], lineage: [], after: [] },
    objectMarks: ["B"],
  });
});

test("the state does not grow with the history", () => {
  let process = FRESH_PROCESS;
  for (let i = 0; i < 1000; i++) {
    process = checkEvent(rules, process, { op: "recv", target: `host-${i}` }, []).process;
    process = checkEvent(rules, process, { op: "exec", target: `${i}/validate`, exit: 0 }, []).process;
  }
  expect(process).toEqual({ ...validated, marks: ["OUTSIDE"] });
});
