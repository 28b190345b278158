import fc from "fast-check";
import { type Kind, kindOf, type ModelEvent, type Statement, type Step, type Test, type Unless } from "./rule-model";

// Few names, so that events meet each other and the rules often.
const targets = {
  file: ["d/a", "d/e/a", "run", "bin/go"],
  exec: ["run", "go", "bin/go"],
  endpoint: ["a.ex.com", "A.Ex.com", "ex.com:81", "https://b.a.ex.com/v/1", "run"],
};
const globs = {
  file: ["**", "**", "*", "d/*", "d/**", "**/a", "d/**/a", "**/run", "bin/go"],
  exec: ["*", "**", "run", "go", "g*", "bin/*"],
  endpoint: ["*", "*", "*.ex.com", "A.ex.com", "ex.com", "*:81", "**/v/*"],
};
const ops = ["exec", "exec", "exec", "read", "write", "unlink", "connect", "recv"];

const pick = fc.constantFrom;
const maybe = <T>(value: fc.Arbitrary<T>, freq = 2) => fc.option(value, { nil: undefined, freq });
const mark = pick("A", "top-secret", "file");
const arg = pick("-f", '#"\\', "*");
const glob = (kind: Kind) => pick(...globs[kind]);
const list = <T>(item: fc.Arbitrary<T>, minLength: number, maxLength: number) =>
  fc.array(item, { minLength, maxLength, size: "max" });

const step: fc.Arbitrary<Step> = pick(...ops, "open").chain((op) =>
  fc.record({ op: pick(op), glob: glob(kindOf(op)), arg: op === "exec" ? maybe(arg) : pick(undefined) }),
);

function test(depth: number): fc.Arbitrary<Test> {
  const leaf = fc.oneof({ arbitrary: fc.record({ mark }), weight: 8 }, pick("true" as const));
  if (depth === 0) return leaf;
  const inner = test(depth - 1);
  return fc.oneof(leaf, fc.record({ not: inner }), fc.record({ join: pick("and", "or"), left: inner, right: inner }));
}

const after = fc
  .record({ is: pick("after"), step, exits: maybe(pick(0, 1)), since: list(step, 0, 3) })
  .map((made) => (made.step.op === "exec" ? made : { ...made, exits: undefined }));

function unless(kind: Kind): fc.Arbitrary<Unless> {
  return fc.oneof(
    fc.record({ is: pick("target", "target not"), glob: glob(kind) }),
    fc.record({ is: pick("lineage-includes exec"), glob: glob("exec") }),
    { arbitrary: after, weight: 3 },
  );
}

const condition = maybe(test(3), 4);
const effect = pick("notify", "notify", "notify", "block", "kill");
const clause = step.chain((made) =>
  fc.record({ effect, step: pick(made), test: condition, unless: maybe(unless(kindOf(made.op))) }),
);
const rule = fc.record({
  is: pick("rule"),
  clauses: list(clause, 1, 3),
  because: maybe(pick('say "no" # or \\', "é")),
});
const source = pick<Kind[]>("file", "exec", "endpoint").chain((kind) =>
  fc.record({ is: pick("source"), mark, kind: pick(kind), glob: glob(kind) }),
);
const change = fc.record({ is: pick("endorse", "declassify"), mark, glob: glob("exec") });

// Free rules seldom reveal a mark at every read, or hold exceptions that differ in one part only.
const watch = (op: string, more: fc.Arbitrary<object>) =>
  more.map((parts) => ({ is: "rule", clauses: [{ effect: "notify", step: { op, glob: "**" }, ...parts }] }));
const markWatcher = watch("read", fc.record({ test: fc.record({ mark }) }));
const run = fc.record({ op: pick("exec"), glob: pick("run"), arg: maybe(pick("-f")) });
const afterWatcher = watch(
  "exec",
  fc.record({ unless: fc.record({ is: pick("after"), step: run, exits: maybe(pick(0, 1)), since: list(step, 0, 1) }) }),
);

export const programs: fc.Arbitrary<Statement[]> = fc
  .oneof(
    { arbitrary: list(fc.oneof(rule, rule, source, source, change), 3, 10), weight: 4 },
    list(fc.oneof(markWatcher, source, change), 4, 10),
    list(afterWatcher, 2, 4),
  )
  .map((lines) => lines.map((line, i) => (line.is === "rule" ? { ...line, name: `rule-${i}` } : line)));

const agent = pick("p", "q", "__proto__");
const event: fc.Arbitrary<ModelEvent> = pick(...ops, "read", "write", "connect", "recv", "fork").chain((op) =>
  fc.record({
    op: pick(op),
    agent,
    target: op === "fork" ? agent : pick(...targets[kindOf(op)]),
    args: maybe(list(arg, 0, 2), 4),
    exit: maybe(pick(0, 1), 4),
  }),
);
const crowded = event.map((made) => (made.op === "read" || made.op === "write" ? { ...made, target: "d/a" } : made));
export const traces = fc.oneof(list(event, 10, 40), list(crowded, 20, 40));

/** Decides, word by word, the spacing, the comments, and the words and brackets that may be left out. */
export const layouts = list(fc.nat(), 7, 13);

export function printProgram(program: Statement[], layout: number[]): string {
  let turn = 0;
  const choose = <T>(...choices: T[]): T => choices[layout[turn++ % layout.length] % choices.length];
  const quote = (text?: string) => (text === undefined ? [] : [JSON.stringify(text)]);

  function stepWords({ op, glob, arg }: Step, short: boolean): string[] {
    return [op, ...(op === "exec" || short ? [] : [kindOf(op)]), ...quote(glob), ...quote(arg)];
  }

  function testWords(test: Test, tightness: number): string[] {
    if (test === "true") return ["true"];
    if ("mark" in test) return [test.mark];
    if ("not" in test) return ["not", ...testWords(test.not, 3)];
    const own = test.join === "and" ? 2 : 1;
    const words = [...testWords(test.left, own), test.join, ...testWords(test.right, own)];
    return own < tightness || choose(true, false, false, false) ? ["(", ...words, ")"] : words;
  }

  function unlessWords(unless: Unless): string[] {
    if (unless.is !== "after") return [...unless.is.split(" "), ...quote(unless.glob)];
    return [
      "after",
      ...stepWords(unless.step, choose(true, false)),
      ...(unless.exits === undefined ? [] : ["exits", String(unless.exits)]),
      ...unless.since.flatMap((stale, i) => [i === 0 ? "since" : "or", ...stepWords(stale, choose(true, false))]),
    ];
  }

  function statementWords(line: Statement): string[] {
    if (line.is === "source") return ["source", line.mark + choose("=", " ="), line.kind, ...quote(line.glob)];
    if (line.is !== "rule") return [line.is, line.mark, "by", "exec", ...quote(line.glob)];
    const clauses = line.clauses.flatMap(({ effect, step, test, unless }) => [
      effect,
      ...stepWords(step, false),
      ...(test ? ["if", ...testWords(test, 0)] : []),
      ...(unless ? ["unless", ...unlessWords(unless)] : []),
    ]);
    return ["rule", `${line.name}:`, ...clauses, ...(line.because ? ["because", ...quote(line.because)] : [])];
  }

  const gap = () => choose(" ", " ", " ", "\t", "\n  ", "\r\n\r\n", '# kill exec "*\n');
  return program.flatMap(statementWords).reduce((text, word) => text + word + gap(), "");
}
