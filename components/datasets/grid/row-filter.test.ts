import { expect, test } from "vitest";
import { readFilter } from "./row-filter";

const read = (type, test, typed = {}) =>
  readFilter({ name: "f", type }, test, { value: "", low: "", high: "", ...typed });

test("a form becomes conditions, and says so in words", () => {
  expect(read("integer", "is in the range", { low: "1,000", high: "2000.5" })).toEqual({
    field: "f",
    words: "f is at least 1000 and at most 2000.5",
    where: [
      { field: "f", op: ">=", value: "1000" },
      { field: "f", op: "<=", value: "2000.5" },
    ],
  });
  expect(read("timestamp", "is in the range", { high: "2025-03-04T09:30" }).where).toEqual([
    { field: "f", op: "<=", value: "2025-03-04T09:30:00.000Z" },
  ]);
  expect(read("text", "is not", { value: "1,000" }).where).toEqual([{ field: "f", op: "!=", value: "1,000" }]);
  expect(read("text", "is one of", { value: "a b, c," }).where).toEqual([
    { field: "f", op: "in", value: ["a b", "c"] },
  ]);
  expect(read("boolean", "is empty").where).toEqual([{ field: "f", op: "is_null" }]);
});

test("a form that is unfinished, or of the wrong type, is refused", () => {
  expect(() => read("text", "contains")).toThrow("Give a value.");
  expect(() => read("date", "is in the range")).toThrow("at least one end");
  expect(() => read("decimal", "is", { value: "1,5" })).toThrow('"f" holds numbers such as 1234.5, not "1,5".');
});
