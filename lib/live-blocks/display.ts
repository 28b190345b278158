import { type Column, isNumeric } from "../data/values";
import { CarrelError } from "../errors";

export const displays = ["table", "figure", "bar", "line", "area", "scatter"] as const;
export type Display = (typeof displays)[number];

export const MAX_LIVE_ROWS = 1000;
export const MAX_TITLE_LENGTH = 200;
const MAX_FIGURES = 6;

/** What a query gives to a reader who may read all of it. */
export interface Shape {
  /** `fn` is the aggregate that a column is, if it is one. */
  columns: (Column & { fn?: string })[];
  isOneRow: boolean;
}

/** Columns are named, not numbered, so that a withheld one never lets another slide into its place. */
export interface ChartLayout {
  display: Exclude<Display, "table" | "figure">;
  x: string;
  ys: string[];
  /** The column whose values each get a colour. Without one, each of `ys` does. */
  series: string | null;
  /** The series are parts of a whole. Averages are not, and are never stacked. */
  stacks: boolean;
}

export type Layout = { display: "table" | "figure" } | ChartLayout;

function unfit(message: string): never {
  throw new CarrelError("invalid_input", message);
}

function layOutScatter(columns: Shape["columns"]): ChartLayout {
  const numbers = columns.filter(({ type }) => isNumeric(type));
  const measures = numbers.filter(({ fn }) => fn);
  const [x, y] = measures.length > 1 ? measures : numbers;
  if (!x || !y) unfit("A scatter chart needs two columns of numbers.");
  const series = columns.find(({ type }) => type === "text" || type === "boolean");
  return { display: "scatter", x: x.name, ys: [y.name], series: series?.name ?? null, stacks: false };
}

/** Which column goes where. It depends on the query alone, so a block has the same layout for every reader. */
export function layOut(display: Display, { columns, isOneRow }: Shape): Layout {
  if (display === "table") return { display };
  if (display === "figure") {
    if (!isOneRow) unfit("A figure shows one row. Take away the grouping, or set the limit to 1.");
    if (columns.length > MAX_FIGURES) unfit(`A figure shows at most ${MAX_FIGURES} columns.`);
    return { display };
  }
  if (display === "scatter") return layOutScatter(columns);

  const isGrouped = columns.some(({ fn }) => fn);
  const isAmount = ({ type, fn }: Shape["columns"][number], at: number): boolean =>
    isNumeric(type) && (isGrouped ? fn !== undefined : at > 0);
  const ys = columns.filter(isAmount);
  const [x, series, third] = columns.filter((column) => !column.fn && !ys.includes(column));
  if (!x) unfit("This chart needs something to run along. Group by a field.");
  if (ys.length === 0) unfit(`This chart needs numbers to show for each ${x.name}. Add a measure, or a number field.`);
  if (third)
    unfit(`This chart runs along ${x.name} and is coloured by one more column, so ${third.name} has no place.`);
  if (series && ys.length > 1) unfit(`A chart that is coloured by ${series.name} shows one column of numbers.`);
  const stacks = series !== undefined && ys.every(({ fn }) => fn === "sum" || fn === "count");
  return { display, x: x.name, ys: ys.map(({ name }) => name), series: series?.name ?? null, stacks };
}

/** For a query that is pinned without a choice. */
export function suggestDisplay({ columns, isOneRow }: Shape): Display {
  const [groups, measures] = [columns.filter(({ fn }) => !fn), columns.filter(({ fn }) => fn)];
  if (isOneRow && measures.length > 0 && columns.length <= MAX_FIGURES) return "figure";
  const [first] = groups;
  if (!first || groups.length > 2 || measures.length !== 1 || !measures.every(({ type }) => isNumeric(type)))
    return "table";
  return first.type === "date" || first.type === "timestamp" ? "line" : "bar";
}
