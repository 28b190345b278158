import { expect, test } from "vitest";
import { draftOf, newDraft, queryOf } from "./draft";

const fields = [
  { name: "team", type: "text" },
  { name: "hired", type: "date" },
  { name: "pay", type: "decimal" },
];
const either = {
  or: [
    { field: "pay", op: ">", value: 1 },
    { field: "team", op: "is_null" },
  ],
};

test.each([
  { from: "t", select: ["pay", "team"], where: [either], orderBy: [{ field: "hired", desc: true }], limit: 5 },
  {
    from: "t",
    select: [{ expr: { bucket: "year", field: "hired" }, as: "when" }, "team", { fn: "avg", field: "pay", as: "mean" }],
    groupBy: ["when", "team"],
    orderBy: [{ field: "mean" }, { field: "team" }],
  },
])("the form gives back the query that it was opened with: %j", (query) => {
  expect(queryOf(draftOf(query, ["words"], fields), fields)).toEqual(query);
});

test.each([
  { join: [{ dataset: "u", on: [{ left: "team", right: "team" }] }] },
  { select: [{ fn: "count", as: "n" }], having: [{ field: "n", op: ">", value: 1 }] },
  { select: [{ fn: "sum", expr: { op: "*", args: ["pay", 2] } }] },
  { select: [{ fn: "count" }], groupBy: ["team"] },
  { select: [{ expr: { bucket: "year", field: "hired" }, as: "when" }] },
  { select: [{ fn: "count" }], orderBy: [{ field: "t.team" }] },
  { offset: 3 },
])("the form does not open what it would change: %j", (query) => {
  expect(draftOf({ from: "t", ...query }, [], fields)).toBeUndefined();
});

test("a sort goes with its column, and an unfinished form says what it lacks", () => {
  const draft = { ...newDraft("t", []), sorts: [{ field: "total pay" }] };
  expect(queryOf(draft, fields)).toEqual({ from: "t", select: [{ fn: "count", as: "rows" }] });
  expect(queryOf({ ...draft, kind: "rows" }, fields)).toEqual({ problem: "Choose a field." });
  expect(queryOf({ ...draft, limit: "1.5" }, fields)).toEqual({ problem: expect.stringContaining("whole number") });
});
