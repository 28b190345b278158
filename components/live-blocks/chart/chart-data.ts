import type { QueryResult } from "@/lib/data/query";
import { type Cell, type Column, isNumeric } from "@/lib/data/values";
import type { ChartLayout } from "@/lib/live-blocks/display";
import { roundForReading } from "../../blocks/round-for-reading";
import { formatCell } from "../../ui/format-cell";

/** As many as there are colours that tell apart. */
export const MAX_SERIES = 8;
const MAX_BARS = { across: 30, along: 120 };

export interface Point {
  /** A time in ms, a number, or one of `categories`. */
  x: number | string;
  y: number;
  series: string;
  tip: string;
}

export interface ChartData {
  layout: ChartLayout;
  scale: "time" | "number" | "category";
  /** Bars lie on their side, so that words can be read beside them. */
  sideways: boolean;
  points: Point[];
  /** In the order of the rows. */
  categories: string[];
  /** Empty when colour tells nothing. */
  series: string[];
  /** What the chart leaves out. */
  notes: string[];
}

const month = new Intl.DateTimeFormat("en", { month: "short", year: "numeric", timeZone: "UTC" });

/** Dates that all begin a year, a quarter or a month are called by that. */
function nameDays(days: Cell[]): (day: string) => string {
  const all = (pattern: RegExp): boolean =>
    new Set(days).size > 1 && days.every((day) => !day || pattern.test(String(day)));
  if (all(/-01-01$/)) return (day) => day.slice(0, 4);
  if (all(/-(01|04|07|10)-01$/)) return (day) => `Q${(Number(day.slice(5, 7)) + 2) / 3} ${day.slice(0, 4)}`;
  return all(/^\d{4}-\d\d-01$/) ? (day) => month.format(Date.parse(day)) : (day) => day;
}

/** A column's cells in words, and as places on an axis. NaN where a cell has none. */
function readColumn(
  { columns, rows, masked }: QueryResult,
  name: string | null,
): (Column & { words: string[]; numbers: number[] }) | undefined {
  const at = columns.findIndex((column) => column.name === name);
  const column: Column | undefined = columns[at];
  if (!column) return undefined;
  const cells = rows.map((row) => row[at] ?? null);
  const rounded =
    roundForReading(
      [column],
      cells.map((cell) => [cell]),
    )?.flat() ?? cells;
  const hidden = new Set(masked.flatMap(([row, other]) => (other === at ? row : [])));
  const nameDay = nameDays(cells);
  const words = rounded.map((cell, row) => {
    if (cell === null || cell === "") return hidden.has(row) ? "(hidden)" : "(empty)";
    if (column.type === "date") return nameDay(String(cell));
    return formatCell(cell, column.type, { grouped: Math.abs(Number(cell)) >= 10_000 });
  });
  const numbers = cells.map((cell) =>
    cell === null ? NaN : isNumeric(column.type) ? Number(cell) : Date.parse(String(cell)),
  );
  return { ...column, words, numbers };
}

/** Two rows of one name would otherwise be drawn as one bar, of their sum. */
function numberRepeats(points: Point[]): Point[] {
  const seen = new Map<string, number>();
  return points.map((point) => {
    const key = JSON.stringify([point.x, point.series]);
    const nth = (seen.get(key) ?? 0) + 1;
    seen.set(key, nth);
    return nth === 1 ? point : { ...point, x: `${point.x} (${nth})` };
  });
}

/** The series that weigh most, in the order of their names. */
function largestSeries(points: Point[]): string[] {
  const weights = new Map<string, number>();
  for (const { series, y } of points) weights.set(series, (weights.get(series) ?? 0) + Math.abs(y));
  const largest = [...weights].sort((a, b) => b[1] - a[1]).slice(0, MAX_SERIES);
  return largest.map(([name]) => name).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
}

/** Undefined when the result has nothing to draw. */
export function chartData(layout: ChartLayout, result: QueryResult): ChartData | undefined {
  const [x, split] = [readColumn(result, layout.x), readColumn(result, layout.series)];
  const ys = layout.ys.flatMap((name) => readColumn(result, name) ?? []);
  const isScatter = layout.display === "scatter";
  if (!x || (layout.series !== null && !split && !isScatter)) return undefined;
  const isWords = x.type === "text" || x.type === "boolean";
  const scale = isWords || layout.display === "bar" ? "category" : isNumeric(x.type) ? "number" : "time";

  const all = result.rows.flatMap((_, row) =>
    ys.map((y): Point => {
      const lines = [split, x, y].flatMap((column) => (column ? `${column.name}: ${column.words[row] ?? ""}` : []));
      return {
        x: (scale === "category" ? x.words[row] : x.numbers[row]) ?? NaN,
        y: y.numbers[row] ?? NaN,
        series: split?.words[row] ?? y.name,
        tip: lines.join("\n"),
      };
    }),
  );
  let points = all.filter(
    (point) => Number.isFinite(point.y) && (typeof point.x === "string" || Number.isFinite(point.x)),
  );
  if (points.length === 0) return undefined;
  const notes = [
    ...(result.hasMore ? [`It draws only the first ${result.rows.length.toLocaleString("en")} rows.`] : []),
    ...(points.length < all.length ? ["Empty and hidden values are left out."] : []),
  ];
  if (scale === "category") points = numberRepeats(points);

  const seriesCount = new Set(points.map((point) => point.series)).size;
  let series = split ? largestSeries(points) : ys.slice(0, MAX_SERIES).map(({ name }) => name);
  if (isScatter && seriesCount > MAX_SERIES) series = [];
  else if (seriesCount > MAX_SERIES) {
    points = points.filter((point) => series.includes(point.series));
    notes.push(`It draws ${split ? "the largest" : "the first"} ${MAX_SERIES} of ${seriesCount} series.`);
  }
  if (!split && layout.ys.length === 1) series = [];

  const sideways = layout.display === "bar" && isWords;
  let categories = scale === "category" ? [...new Set(points.map((point) => String(point.x)))] : [];
  const most = layout.display === "bar" ? MAX_BARS[sideways ? "across" : "along"] : Infinity;
  if (categories.length > most) {
    notes.push(`It draws the first ${most} of ${categories.length} values of ${x.name}.`);
    categories = categories.slice(0, most);
    points = points.filter((point) => categories.includes(String(point.x)));
  }
  return { layout, scale, sideways, points, categories, series, notes };
}
