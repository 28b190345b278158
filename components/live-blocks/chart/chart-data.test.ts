import { expect, test } from "vitest";
import { chartData } from "./chart-data";

const layout = { display: "bar", x: "x", ys: ["y"], series: null, stacks: false };
const result = (xType: string, rows: unknown[][], more = {}) => ({
  columns: [
    { name: "x", type: xType },
    { name: "y", type: "decimal" },
    { name: "s", type: "text" },
  ],
  ...{ rows, masked: [], hasMore: false, ...more },
});

test("a hidden or empty value is never drawn as zero, and rows of one name stay apart", () => {
  const rows = [
    ["Ann", 1],
    ["Ann", "2.5"],
    ["Bo", null],
    [null, 4],
    [null, 5],
  ];
  const { points, notes } = chartData(
    layout,
    result("text", rows, {
      masked: [
        [2, 1],
        [3, 0],
      ],
    }),
  );
  expect(points.map(({ x, y }) => [x, y])).toEqual([
    ["Ann", 1],
    ["Ann (2)", 2.5],
    ["(hidden)", 4],
    ["(empty)", 5],
  ]);
  expect(notes).toEqual(["Empty and hidden values are left out."]);
});

test("no other column takes the place of a withheld one", () => {
  const whole = result("text", [["Ann", 1, "a"]]);
  for (const change of [{ x: "gone" }, { ys: ["gone"] }, { series: "gone" }])
    expect(chartData({ ...layout, ...change }, whole)).toBeUndefined();
  expect(chartData({ ...layout, ys: ["gone", "y"] }, whole).series).toEqual(["y"]);
});

test("what does not fit is left out, and said", () => {
  const rows = Array.from({ length: 40 }, (_, at) => [`x${at}`, at, `s${at % 10}`]);
  expect(chartData(layout, result("text", rows, { hasMore: true }))).toMatchObject({
    points: { length: 30 },
    notes: ["It draws only the first 40 rows.", "It draws the first 30 of 40 values of x."],
  });
  expect(chartData({ ...layout, display: "line", series: "s" }, result("text", rows))).toMatchObject({
    series: ["s2", "s3", "s4", "s5", "s6", "s7", "s8", "s9"],
    notes: ["It draws the largest 8 of 10 series."],
  });
});

test.each([
  [
    ["2024-01-01", "2025-01-01"],
    ["2024", "2025"],
  ],
  [
    ["2024-10-01", "2025-01-01"],
    ["Q4 2024", "Q1 2025"],
  ],
  [
    ["2024-12-01", "2025-01-01"],
    ["Dec 2024", "Jan 2025"],
  ],
  [
    ["2024-12-30", "2025-01-01"],
    ["2024-12-30", "2025-01-01"],
  ],
  [["2025-01-01"], ["2025-01-01"]],
])("the days %j are called %j", (days, names) => {
  expect(
    chartData(
      layout,
      result(
        "date",
        days.map((day) => [day, 1]),
      ),
    ).categories,
  ).toEqual(names);
});
