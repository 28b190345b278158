import fc from "fast-check";
import { expect, test } from "vitest";
import { allows, engine, ids, otherId, otherRoot, root, sign } from "@/test/sample-grant";
import { scopeWithin } from "../data/scope";
import { narrowToken } from "./narrow-token";

const FIELDS = ["f1", "f2", "f3"];
const POINTS = ["-2", "0", "1.5", "999999999999.999998", "999999999999.999999"];
const TIMES = ["2028", "2029", "2030", "2031"].map((year) => `${year}-01-01T00:00:00.000Z`);

const rarely = (arbitrary) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 3 }, { arbitrary, weight: 1 });
const mostly = (usual, ...others) =>
  rarely(fc.constantFrom(...others)).map((each) => (each === undefined ? usual : each));
const end = fc.option(fc.constantFrom(...POINTS), { nil: undefined, freq: 3 });
const place = (value, open) => (value === undefined ? open : POINTS.indexOf(value));
const condition = (field) =>
  fc.oneof(
    fc.subarray(POINTS, { minLength: 1 }).map((values) => ({ kind: "in", field, values })),
    fc
      .record({ kind: fc.constant("range"), field: fc.constant(field), low: end, high: end })
      .filter(({ low, high }) => place(low, -1) <= place(high, POINTS.length)),
  );
const scopeOver = (fields) => fc.tuple(...fields.map(condition));
const scope = fc.subarray(["f1", "f2"]).chain(scopeOver);
const grant = fc.record({
  fieldIds: fc.subarray(FIELDS, { minLength: 2 }),
  scope,
  expiresAt: fc.constantFrom(...TIMES.slice(2)),
});
const restriction = fc.record({
  runId: rarely(fc.constantFrom("run-1", "run-1", "run-2")),
  expiresAt: rarely(fc.constantFrom(...TIMES.slice(1))),
  fieldIds: rarely(fc.subarray([...FIELDS, "f4"])),
  scope: rarely(scope),
  holderIds: rarely(fc.constantFrom([ids.holderId], [ids.holderId, otherId], [otherId], [])),
});
const plan = fc.record({
  holderId: mostly(ids.holderId, ids.holderId, otherId),
  runId: mostly("run-1", "run-2", null),
  now: mostly(TIMES[0], ...TIMES).map((time) => new Date(time)),
  fieldIds: fc.subarray([...FIELDS, "f4"], { maxLength: 2 }),
  scope: fc.oneof(scope, scopeOver(["f1", "f2"])),
});

/** The cells that pass, out of: null, one below all points, each point, one between each pair, and one above. */
function cells(conditions, field) {
  const line = Array.from({ length: POINTS.length * 2 + 1 }, (_, at) => (at - 1) / 2);
  const passes = (cell, each) =>
    cell !== null &&
    (each.kind === "in"
      ? each.values.some((value) => place(value) === cell)
      : place(each.low, -1) <= cell && cell <= place(each.high, POINTS.length));
  return [null, ...line].filter((cell) => conditions.every((each) => each.field !== field || passes(cell, each)));
}

function modelAllows(links, asked) {
  return links.every(
    (link) =>
      (link.runId === undefined || link.runId === asked.runId) &&
      (link.expiresAt === undefined || asked.now < new Date(link.expiresAt)) &&
      (link.holderIds ?? [asked.holderId]).includes(asked.holderId) &&
      asked.fieldIds.every((field) => link.fieldIds?.includes(field) ?? true) &&
      FIELDS.every((field) => cells(asked.scope, field).every((cell) => cells(link.scope ?? [], field).includes(cell))),
  );
}

test("random chains allow what a model of their rows allows, and never more than their parents (P3)", () => {
  const seen = { allowed: 0, lostByNarrowing: 0 };
  const chains = fc.property(
    grant,
    fc.array(restriction, { minLength: 1, maxLength: 3 }),
    fc.array(plan, { minLength: 8, maxLength: 8 }),
    (terms, restrictions, plans) => {
      const links = [{ ...terms, holderIds: [ids.holderId] }, ...restrictions];
      const tokens = [sign(terms).token];
      for (const each of restrictions) tokens.push(narrowToken(engine, tokens.at(-1), root.publicKey, each));
      for (const asked of plans) {
        const verdicts = tokens.map((token) => allows(token, asked));
        expect(verdicts).toEqual(links.map((_, at) => modelAllows(links.slice(0, at + 1), asked)));
        expect(verdicts).toEqual(verdicts.toSorted().reverse());
        if (verdicts.at(-1)) seen.allowed++;
        else if (verdicts[0]) seen.lostByNarrowing++;
      }
    },
  );
  fc.assert(chains, { seed: 20_300_101, numRuns: 200 });
  expect(seen.allowed).toBeGreaterThan(50);
  expect(seen.lostByNarrowing).toBeGreaterThan(50);
});

test("a token and scopeWithin agree, even on values that have no place on the line", () => {
  const loose = fc.constantFrom(...POINTS, "text", "0.0000001", "1234567890123");
  const looseEnd = fc.option(loose, { nil: undefined });
  const asked = fc.oneof(
    fc.uniqueArray(loose, { minLength: 1, maxLength: 2 }).map((values) => ({ kind: "in", field: "f1", values })),
    fc.record({ kind: fc.constant("range"), field: fc.constant("f1"), low: looseEnd, high: looseEnd }),
  );
  const agreement = fc.property(condition("f1"), asked, (outer, inner) => {
    expect(allows(sign({ scope: [outer] }).token, { scope: [inner] })).toBe(scopeWithin([inner], [outer]));
  });
  fc.assert(agreement, { seed: 7, numRuns: 300 });
});

test("only a token of that root key can be narrowed", () => {
  expect(() => narrowToken(engine, sign().token, otherRoot.publicKey, { runId: "run-1" })).toThrow(
    expect.objectContaining({ code: "invalid_token" }),
  );
});

test("narrowing stops with a clear error while the token still works", () => {
  let { token } = sign();
  for (let depth = 0; depth < 15; depth++) token = narrowToken(engine, token, root.publicKey, { fieldIds: ["f1"] });
  expect(allows(token)).toBe(true);
  expect(() => narrowToken(engine, token, root.publicKey, {})).toThrow("A token can be narrowed at most 15 times.");
});

test("restrictions too large to open again are refused", () => {
  const values = Array.from({ length: 200 }, (_, at) => String(at).padEnd(1000, "x"));
  const many = Array.from({ length: 33 }, (_, at) => ({ kind: "in", field: `f${at}`, values: ["eu"] }));
  for (const tooMuch of [[{ kind: "in", field: "f1", values }], many]) {
    expect(() => narrowToken(engine, sign().token, root.publicKey, { scope: tooMuch })).toThrow(
      expect.objectContaining({ code: "too_large" }),
    );
  }
});
