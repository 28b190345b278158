import { expect, test } from "vitest";
import { columnFormat, formatCell } from "./format-cell";

const column = (name, type, cells) => cells.map((cell) => formatCell(cell, type, columnFormat(name, cells)));

test("numbers keep every digit", () => {
  expect(column("total", "integer", [6036284, -419234, 12, "123456789012345678901"])).toEqual([
    "6,036,284",
    "-419,234",
    "12",
    "123,456,789,012,345,678,901",
  ]);
  expect(column("average", "decimal", ["12345.678901234567890123", 1e-7])).toEqual([
    "12,345.678901234567890123",
    "1e-7",
  ]);
});

test("a column of amounts lines up, and years, ids and text are left alone", () => {
  expect(column("price", "decimal", [1.5, 2, 3.25])).toEqual(["1.50", "2.00", "3.25"]);
  expect(column("hired", "integer", [2024])).toEqual(["2024"]);
  expect(column("customerId", "integer", [1234567])).toEqual(["1234567"]);
  expect(column("paid", "integer", [1234567])).toEqual(["1,234,567"]);
  expect(column("note", "text", ["1234567"])).toEqual(["1234567"]);
});

test("a time names its zone", () => {
  expect(formatCell("2025-03-04T09:30:00.000Z", "timestamp")).toBe("2025-03-04 09:30:00 UTC");
  expect(formatCell("2025-03-04T09:30:00.250Z", "timestamp")).toBe("2025-03-04 09:30:00.250 UTC");
});
