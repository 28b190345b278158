import { expect, test } from "vitest";
import { roundForReading } from "./round-for-reading";

const columns = ["average", "price", "code"].map((name) => ({ name, type: "decimal" as const }));

test("only a column with long fractions is rounded, and a small value keeps its digits", () => {
  const rows = [
    [6654.50793650794, 1.2345, "1.23456789012345678901"],
    [0.00123456, 2, null],
  ];
  expect(roundForReading(columns, rows)).toEqual([
    [6654.51, 1.2345, "1.23456789012345678901"],
    [0.00123, 2, null],
  ]);
  expect(roundForReading(columns, [[1.5, 2, 3]])).toBeUndefined();
});
