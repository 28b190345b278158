import { expect, test } from "vitest";
import { layOut, suggestDisplay } from "./display";

/** "name type fn" for each column. */
const shape = (columns: string[], isOneRow = false) => ({
  columns: columns.map((column) => column.split(" ")).map(([name, type, fn]) => ({ name, type, fn })),
  isOneRow,
});

test("a chart runs along its first group, even one of numbers, and stacks only what adds up", () => {
  const split = (fn: string) => layOut("bar", shape([`pay decimal ${fn}`, "level integer", "office text"]));
  expect(split("sum")).toEqual({ display: "bar", x: "level", ys: ["pay"], series: "office", stacks: true });
  expect(split("avg")).toMatchObject({ stacks: false });
  expect(split("count_distinct")).toMatchObject({ stacks: false });
  expect(layOut("line", shape(["year integer", "low integer", "high decimal"]))).toMatchObject({
    x: "year",
    ys: ["low", "high"],
  });
  expect(layOut("scatter", shape(["level integer", "a decimal avg", "b decimal avg"]))).toMatchObject({
    x: "a",
    ys: ["b"],
  });
});

test.each([
  ["figure", ["team text", "n integer count"], /one row/],
  ["bar", ["n integer count"], /Group by a field/],
  ["line", ["team text", "last date max"], /needs numbers/],
  ["area", ["a text", "b text", "c text", "n integer count"], /c has no place/],
  ["bar", ["a text", "b text", "n integer count", "pay decimal sum"], /one column of numbers/],
  ["scatter", ["team text", "n integer count"], /two columns of numbers/],
])("%s refuses %j and says why", (display, columns, reason) => {
  expect(() => layOut(display, shape(columns))).toThrow(reason);
});

test.each([
  ["figure", ["n integer count"], true],
  ["bar", ["team text", "n integer count"], false],
  ["line", ["month date", "team text", "pay decimal sum"], false],
  ["table", ["name text", "pay decimal"], false],
  ["table", ["team text", "last date max"], false],
  ["table", ["team text", "n integer count", "pay decimal sum"], false],
])("%s is suggested for %j, and fits it", (display, columns, isOneRow) => {
  expect(layOut(suggestDisplay(shape(columns, isOneRow)), shape(columns, isOneRow)).display).toBe(display);
});
