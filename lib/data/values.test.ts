import { expect, test } from "vitest";
import { canonicalValue, toCell } from "./values";

test.each([
  ["decimal", "+001.500", "1.5"],
  ["decimal", "-0.0", "0"],
  ["decimal", 1e21, "1000000000000000000000"],
  ["decimal", "-1.5e-7", "-0.00000015"],
  ["decimal", ".", undefined],
  ["integer", "12.0", "12"],
  ["integer", "12.5", undefined],
  ["boolean", "TRUE", "true"],
  ["boolean", "No", "false"],
  ["boolean", "maybe", undefined],
  ["date", "2024-02-29", "2024-02-29"],
  ["date", "2025-02-29", undefined],
  ["timestamp", "2025-03-04 09:30+02:00", "2025-03-04T07:30:00.000Z"],
  ["timestamp", "2025-03-04", "2025-03-04T00:00:00.000Z"],
  ["timestamp", "2025-03-04T25:00", undefined],
  ["text", " as it is ", " as it is "],
  ["text", "a\0", undefined],
])("as %s, %j is spelled %j", (type, value, canonical) => {
  expect(canonicalValue(value, type)).toBe(canonical);
});

test("a cell is a number only where that is exact", () => {
  const numbers = ["0.1", "9007199254740991", "9007199254740992", "0.12345678901234567891"];
  expect(numbers.map((each) => toCell(each, "decimal"))).toEqual([0.1, 9007199254740991, numbers[2], numbers[3]]);
});
