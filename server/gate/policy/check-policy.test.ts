import { describe, expect, test } from "vitest";
import { contracts, QUERY_FACTS } from "../../../test/policy-contracts";
import { checkPolicy } from "./check-policy";
import { compilePolicy } from "./compile-policy";
import { decide } from "./decide";

const SCOPE = "(principal, action, resource)";
const PERMIT = `permit ${SCOPE};`;
const when = (condition: string) => `permit ${SCOPE} when { ${condition} };`;
const nest = (times: number, wrap: (inner: string) => string, core: string) =>
  Array.from({ length: times }).reduce<string>(wrap, core);
const chain = (operators: number, item: string, operator: string) =>
  Array(operators + 1)
    .fill(item)
    .join(` ${operator} `);
const errorsOf = async (text: string) => (await checkPolicy(text, contracts)).errors;
const allows = (text: string) => decide({ ...compilePolicy(text), slot: "test" }, QUERY_FACTS, new Date()).allowed;

describe("a fault is reported at its place, in code points", () => {
  // The fault is where ‸ stands.
  test.each([
    [`// Größe 😀\n@reason("薪水 😀") permit ${SCOPE} when { ‸contxt.hour > 1 };`, /`contxt` has no fields/],
    [
      `@reason("é😀") ${PERMIT} @reason("薪😀") forbid ${SCOPE} when { ‸context.huor > 1 };`,
      /huor.*did you mean `hour`\?$/,
    ],
    [`${PERMIT}\r\n@reason("😀")\r\nforbid (principal, action == ‸Action::"qeury", resource);`, /unrecognized action/],
    [`@decision("step_up") @reason("😀") forbid ${SCOPE} when { ‸context.params.limit > 1 };`, /limit/],
    [`forbid (principal, action == Action::"query", resource) when { ‸context.params.where == 1 };`, /where/],
    [`@reason("😀") permit (principal, action‸);`, /./],
    [`${PERMIT} // 😀\n@reason(‸"never closed) ${PERMIT}`, /no closing quote/],
    [`${PERMIT} ‸"stray" ${PERMIT}`, /unexpected token/],
    [`@id("a") ${PERMIT}\n  ‸@id("a") ${PERMIT}`, /Two policies have the id "a"/],
    [`‸forbid ${SCOPE} when { context.drift > 50 };`, /Drift is only a signal/],
    [`‸forbid ${SCOPE} when { context["drift"] > 50 };`, /Drift is only a signal/],
    [`‸@decision("modify") @cap("from: 1") forbid ${SCOPE};`, /No tool has an integer parameter "from"/],
    [`‸@decision("modify") @dropParameter("nothing") forbid ${SCOPE};`, /No tool has a parameter "nothing"/],
  ])("%s", async (marked, message) => {
    const [first] = await errorsOf(marked.replace("‸", ""));
    expect(first?.message).toMatch(message);
    const before = marked.split("‸")[0].split("\n");
    expect(first).toMatchObject({ line: before.length, column: [...before.at(-1)].length + 1 });
  });
});

test("a fault is reported once, though Cedar finds it for each tool, and only a policy's first ten are", async () => {
  expect(await errorsOf(when("context.nothing"))).toHaveLength(1);
  const unknown = Array.from({ length: 30 }, (_, at) => `Type${at}::"a"`);
  expect(await errorsOf(when(`[${unknown.join()}].contains(principal)`))).toHaveLength(10);
});

test("a policy that can never match, and the lack of a permit, are warnings", async () => {
  expect(await checkPolicy(`\nforbid ${SCOPE} when { false };`, contracts)).toEqual({
    errors: [],
    warnings: [
      { line: 1, column: 1, message: expect.stringMatching(/no permit/) },
      { line: 2, column: 1, message: expect.stringMatching(/impossible/) },
    ],
  });
});

test("a policy about a kind of tool that the server lacks is validated all the same", async () => {
  const onChange = (condition: string) =>
    `permit (principal, action in Action::"change", resource) when { ${condition} };`;
  expect(await checkPolicy(onChange("context.hour > 1"), contracts)).toEqual({ errors: [], warnings: [] });
  expect(await errorsOf(onChange("context.huor > 1"))).toHaveLength(1);
});

test("semicolons, brackets and keywords in strings and comments are only text", async () => {
  const text = `// a; "b ((((((((((((((\n@reason("forbid; \\" // (((((((((((((") @decision("step_up") forbid ${SCOPE}; ${PERMIT}`;
  expect(await errorsOf(text)).toEqual([]);
  expect(decide({ ...compilePolicy(text), slot: "test" }, QUERY_FACTS, new Date())).toMatchObject({
    stepUps: [{ id: "policy-1", reason: 'forbid; " // (((((((((((((' }],
  });
});

describe("the largest policy that the limits admit is valid and evaluates, and the next is refused", () => {
  const inBrackets = (inner: string) => nest(11, (each) => `(${each})`, inner);
  const twice = (value: string) => when(`${value} == ${value}`);
  test.each<[string, number, (size: number) => string]>([
    ["brackets", 11, (n) => when(nest(n, (each) => `(${each})`, "true"))],
    ["sets", 11, (n) => twice(nest(n, (each) => `[${each}]`, "1"))],
    ["records", 11, (n) => twice(nest(n, (each) => `{a: ${each}}`, "1"))],
    ["calls", 11, (n) => when(nest(n, (each) => `[true].contains(${each})`, "true"))],
    ["negations", 11, (n) => when(nest(n, (each) => `!!!!(${each})`, "true"))],
    ["&&", 99, (n) => when(inBrackets(chain(n, "1 < 2", "&&")))],
    ["||", 99, (n) => when(inBrackets(`${chain(n - 1, "1 > 2", "||")} || true`))],
    ["+", 99, (n) => when(inBrackets(`${chain(n, "1", "+")} > 0`))],
    ["-", 99, (n) => when(inBrackets(`${chain(n, "1", "-")} < 0`))],
    ["*", 99, (n) => when(inBrackets(`${chain(n, "1", "*")} > 0`))],
    ["if in if", 99, (n) => when(inBrackets(nest(n, (each) => `if ${each} then 1 < 2 else false`, "true")))],
    ["if in then", 99, (n) => when(inBrackets(nest(n, (each) => `if 1 < 2 then ${each} else false`, "true")))],
    ["if in else", 99, (n) => when(inBrackets(nest(n, (each) => `if 1 > 2 then false else ${each}`, "true")))],
    ["methods", 98, (n) => when(`context.now${'.offset(duration("1h"))'.repeat(n)} > datetime("2000-01-01")`)],
    ["when", 100, (n) => `permit ${SCOPE}${" when { 1 < 2 }".repeat(n)};`],
    ["unless", 100, (n) => `permit ${SCOPE}${" unless { 1 > 2 }".repeat(n)};`],
    ["is … in", 99, (n) => when(inBrackets(chain(n, "principal is Person in principal", "&&")))],
    ["has", 4, (n) => when(`context has ${chain(n - 1, "a", ".")} || true`)],
    ["a string", 1000, (n) => when(`"${"a".repeat(n)}" like "*a"`)],
    [
      "one policy",
      20_000,
      (n) =>
        when(`[${"1,".repeat(9000)}1].contains(1)`)
          .replace(";", "")
          .padEnd(n - 1) + ";",
    ],
    ["policies", 200, (n) => PERMIT.repeat(n)],
  ])("%s", async (_form, most, build) => {
    expect(await errorsOf(build(most))).toEqual([]);
    expect(allows(build(most))).toBe(true);
    expect(await errorsOf(build(most + 1))).toMatchObject([{ message: expect.stringMatching(/at most/) }]);
  });

  test.each([".a", '["a"]'])("attributes, as %s, which no schema has so deep", async (step) => {
    const text = when(`context${step.repeat(99)}`);
    expect(await errorsOf(text)).toMatchObject([{ message: expect.stringMatching(/attribute `a`/) }]);
    expect(allows(text)).toBe(false);
  });
});

test.each([
  nest(2, (each) => `(${each}) is Person in principal`, "principal"),
  nest(2, (each) => `{a: ${each}}.a is // )\n Person in principal`, "principal"),
  nest(2, (each) => `(if ${each} then context else context) has run.calls`, "true"),
  "[1] + 1 has a . b",
])("what Cedar would expand exponentially never reaches it: %s", async (condition) => {
  expect(await errorsOf(when(condition))).toMatchObject([{ message: expect.stringMatching(/cannot follow brackets/) }]);
});

test("the same shorthands are fine beside brackets", async () => {
  expect(await errorsOf(when("(true) && context has run.calls && (principal is Person in principal)"))).toEqual([]);
});

test("other work gets a turn between one policy's validation and the next", async () => {
  let turns = 0;
  let next = setImmediate(function count() {
    turns++;
    next = setImmediate(count);
  });
  await errorsOf(PERMIT.repeat(20));
  clearImmediate(next);
  expect(turns).toBeGreaterThanOrEqual(19);
});
