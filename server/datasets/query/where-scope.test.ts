import { expect, test } from "vitest";
import { fieldValue } from "./resolved-query";
import { whereScope } from "./where-scope";

test.each([
  ["integer", ">", "4", { low: "5" }],
  ["integer", ">=", "4.5", { low: "5" }],
  ["integer", "<=", "4.5", { high: "4" }],
  ["integer", ">", "-0.5", { low: "0" }],
  ["integer", "<", "-0.5", { high: "-1" }],
  ["decimal", ">", "4.5", { low: "4.5" }],
  ["date", "<", "2025-01-01", { high: "2024-12-31" }],
  ["timestamp", "<", "2025-01-01T00:00:00.000Z", { high: "2024-12-31T23:59:59.999Z" }],
  ["text", ">", "a", undefined],
  ["integer", "!=", "4", undefined],
  ["integer", "=", "4.5", undefined],
])("a field of type %s that is %s %s lies in %j", (type, op, value, range) => {
  const field = { id: "f1", name: "x", type, locked: false };
  expect(whereScope([{ kind: "comparison", subject: fieldValue(0, field), op, values: [value] }], 0)).toEqual(
    range ? [{ kind: "range", field: "f1", ...range }] : [],
  );
});
