import fc from "fast-check";
import { expect, test } from "vitest";
import { enclosingScope, intersectScopes, type Scope } from "../data/scope";
import { covers, isJustRoom, join, type Label } from "./label";
import { Labelled } from "./labelled";

const TEAMS = ["a", "b", "c"];
const LEVELS = ["-1", "0", "2.5", "10"];
const FIELDS = ["team", "level", "pay"];
/** Every kind of row, with values between and beyond those that the scopes name. */
const ROWS = [...TEAMS, "other", null].flatMap((team) =>
  [...LEVELS, "-7", "1", "99", null].map((level) => ({ team, level })),
);

const inScope = (row, scope: Scope) =>
  scope.every((condition) => {
    const value = row[condition.field];
    if (value === null) return false;
    return condition.kind === "in"
      ? condition.values.includes(value)
      : +value >= +(condition.low ?? -Infinity) && +value <= +(condition.high ?? Infinity);
  });

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const list = (field, values) =>
  fc.subarray(values, { minLength: 1 }).map((some) => ({ kind: "in", field, values: some }));
const range = fc
  .record({
    kind: fc.constant("range"),
    field: fc.constant("level"),
    low: maybe(fc.constantFrom(...LEVELS)),
    high: maybe(fc.constantFrom(...LEVELS)),
  })
  .filter(({ low, high }) => (low ?? high) !== undefined && !(+low > +high));
const scope = fc
  .tuple(maybe(list("team", TEAMS)), maybe(fc.oneof(range, list("level", LEVELS))))
  .map((both) => both.filter(Boolean) as Scope);
const datasetId = fc.constantFrom("d", "d", "d", "e");
const label = fc.array(
  fc.record({ kind: fc.constant("data"), datasetId, fieldId: fc.constantFrom(null, ...FIELDS), scope }),
  { maxLength: 2 },
);
const reader = fc
  .array(fc.record({ datasetId, fieldIds: fc.subarray(FIELDS), scope }), { maxLength: 6, size: "max" })
  .map((slices) => ({ personId: "me", roomIds: new Set(["open"]), slices }));
const seeded = { seed: 20261220, numRuns: 3000 };

test("whoever covers a label can read every cell that it names (P6)", () => {
  let covered = 0;
  fc.assert(
    fc.property(reader, label, (who, sources) => {
      if (sources.length === 0 || !covers(who, sources)) return true;
      covered += 1;
      return sources.every((source) =>
        ROWS.filter((row) => inScope(row, source.scope)).every((row) =>
          who.slices.some(
            (slice) =>
              slice.datasetId === source.datasetId &&
              (source.fieldId === null || slice.fieldIds.includes(source.fieldId)) &&
              inScope(row, slice.scope),
          ),
        ),
      );
    }),
    seeded,
  );
  expect(covered).toBeGreaterThan(300);
});

test("a join is covered exactly when each of its labels is", () => {
  fc.assert(
    fc.property(reader, label, label, (who, a, b) => covers(who, join(a, b)) === (covers(who, a) && covers(who, b))),
    seeded,
  );
});

test("an intersection holds exactly the rows in both scopes, and an enclosing scope the rows in either", () => {
  fc.assert(
    fc.property(scope, scope, (a, b) => {
      const both = intersectScopes(a, b);
      return ROWS.every(
        (row) =>
          (both !== undefined && inScope(row, both)) === (inScope(row, a) && inScope(row, b)) &&
          (inScope(row, enclosingScope([a, b])) || !(inScope(row, a) || inScope(row, b))),
      );
    }),
    seeded,
  );
});

test("several grants can cover one source between them", () => {
  const over = (...values: string[]): Scope => [{ kind: "in", field: "team", values }];
  const slices = ["a", "b"].map((team) => ({ datasetId: "d", fieldIds: ["pay"], scope: over(team) }));
  const coversPay = (rows: Scope) =>
    covers({ personId: "me", roomIds: new Set(), slices }, [
      { kind: "data", datasetId: "d", fieldId: "pay", scope: rows },
    ]);
  expect([over("a", "b"), over("a", "c"), []].map(coversPay)).toEqual([true, false, false]);
});

test("rooms and people are sources too", () => {
  const me = { personId: "me", roomIds: new Set(["open"]), slices: [] };
  const labels: Label[] = [
    [{ kind: "room", roomId: "open" }],
    [{ kind: "room", roomId: "shut" }],
    [{ kind: "person", personId: "me" }],
    [{ kind: "person", personId: "you" }],
  ];
  expect(labels.map((each) => covers(me, each))).toEqual([true, false, true, false]);
  expect(labels.map((each) => isJustRoom(each, "open"))).toEqual([true, false, false, false]);
});

test("labelled content opens for a reader who covers it, and cannot be serialised", () => {
  const secret = new Labelled("figure", [{ kind: "person", personId: "me" }]).map((text) => `a ${text}`);
  const as = (personId: string) => secret.openFor({ personId, roomIds: new Set(), slices: [] });
  expect([as("me"), as("you"), secret.openForRoom("open")]).toEqual(["a figure", undefined, undefined]);
  expect(() => JSON.stringify({ secret })).toThrow(/cannot be serialised/);
});
