import * as Plot from "@observablehq/plot";
import type { ChartData, Point } from "./chart-data";

/** Each holds its light and its dark value, and has 3:1 contrast on the card in both. */
export const COLOURS = [
  "light-dark(#4f56d1, #8f96f7)",
  "light-dark(#c9700a, #f0ab4d)",
  "light-dark(#12917f, #4fd0bb)",
  "light-dark(#cf4574, #f287ad)",
  "light-dark(#2185c7, #6dc0f2)",
  "light-dark(#6f8f1a, #b4d15a)",
  "light-dark(#9450c4, #cd9bf0)",
  "light-dark(#747886, #a9adba)",
] as const;

const HEIGHT = 256;
/** Of a character of an axis, roughly. */
const CHARACTER_PX = 6.8;

const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });
/** A year keeps its four digits. */
const formatTick = (value: number): string =>
  Math.abs(value) < 10_000 ? String(Number(value.toPrecision(6))) : compact.format(value);

const amounts = { label: null, tickSize: 0, nice: true, grid: true } as const;

/** Counts have no halves, so where every amount is whole, a tick between two whole numbers gets no label. */
export function amountFormat(points: Pick<Point, "y">[]): (value: number) => string {
  const areWhole = points.every(({ y }) => Number.isInteger(y));
  return (value) => (areWhole && !Number.isInteger(value) ? "" : compact.format(value));
}

const tip = { stroke: "var(--color-line-strong)", textPadding: 8, lineHeight: 1.3, lineWidth: 22 };

function cut(text: string, most: number): string {
  const characters = Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}

function longest(texts: string[]): number {
  return Math.max(...texts.map((text) => text.length));
}

/** Plot takes a string for a colour only in the forms that it knows, and for a column's name otherwise. */
function ink({ series }: ChartData): string {
  return series.length > 0 ? "series" : "var(--chart-colour)";
}

/** An axis of words along the foot, with as many of them as fit. */
function wordAxis({ categories }: ChartData, width: number): Plot.ScaleOptions {
  const length = Math.min(longest(categories), 14);
  const every = Math.ceil((categories.length * (length * CHARACTER_PX + 12)) / (width - 60));
  const ticks = categories.filter((_, at) => at % every === 0);
  return { domain: categories, ticks, tickFormat: (text: string) => cut(text, 14), tickSize: 0, label: null };
}

function bars(data: ChartData, width: number): Plot.PlotOptions {
  const { points, categories, series, sideways, layout } = data;
  const isSideBySide = series.length > 1 && !layout.stacks;
  const look = {
    fill: ink(data),
    title: "tip",
    tip,
    order: layout.stacks ? series : undefined,
    r: layout.stacks ? 0 : 2,
  };
  const within = { type: "band", domain: series, axis: null, padding: 0.08 } as const;
  if (!sideways) {
    // A few bars keep to the middle, and do not grow to fill the width.
    const inset = Math.max(0, (width - 70 - categories.length * 120) / 2);
    const axis = { ...wordAxis(data, width), padding: 0.25, inset };
    return {
      y: { ...amounts, tickFormat: amountFormat(points) },
      ...(isSideBySide ? { fx: { ...axis, axis: "bottom" }, x: within } : { x: { ...axis, type: "band" } }),
      marks: [Plot.barY(points, { ...look, y: "y", ...(isSideBySide ? { fx: "x", x: "series" } : { x: "x" }) })],
    };
  }
  const length = Math.min(longest(categories), Math.floor(width / 3 / CHARACTER_PX));
  const axis = {
    domain: categories,
    tickFormat: (text: string) => cut(text, length),
    tickSize: 0,
    label: null,
    padding: 0.3,
  };
  return {
    height: Math.max(96, categories.length * (isSideBySide ? 14 * series.length + 10 : 32) + 36),
    marginLeft: length * CHARACTER_PX + 20,
    marginTop: 4,
    x: { ...amounts, tickFormat: amountFormat(points), ticks: width / 110 },
    ...(isSideBySide ? { fy: { ...axis, axis: "left" }, y: within } : { y: { ...axis, type: "band" } }),
    marks: [Plot.barX(points, { ...look, x: "y", ...(isSideBySide ? { fy: "x", y: "series" } : { y: "x" }) })],
  };
}

/** In the axis's order. A stack needs every series at every place, and a sum or a count of no rows is nothing. */
function inOrder({ points, categories, series, layout }: ChartData): Point[] {
  const key = (x: Point["x"], name: string): string => JSON.stringify([x, name]);
  const drawn = new Set(points.map((point) => key(point.x, point.series)));
  const places = layout.stacks && layout.display === "area" ? [...new Set(points.map(({ x }) => x))] : [];
  const zeros = places.flatMap((x) =>
    series
      .filter((name) => !drawn.has(key(x, name)))
      .map((name) => ({ x, y: 0, series: name, tip: `${name}: no rows` })),
  );
  const place = ({ x }: Point): number => (typeof x === "number" ? x : categories.indexOf(x));
  return [...points, ...zeros].sort((a, b) => place(a) - place(b));
}

function lines(data: ChartData, width: number): Plot.PlotOptions {
  const { scale, series, layout } = data;
  const points = inOrder(data);
  const isArea = layout.display === "area";
  const isStacked = isArea && layout.stacks;
  const plain = { x: "x", y: "y", z: "series" };
  const at = <Options extends object>(options: Options): Options =>
    isStacked ? Plot.stackY2({ ...plain, order: series, ...options }) : { ...plain, ...options };
  const fill = { x: "x", z: "series", fill: ink(data) };
  const isSparse = new Set(points.map(({ x }) => x)).size <= width / 40;
  const along = { label: null, tickSize: 0, ticks: Math.max(2, width / 110), inset: 6 };
  const axes: Record<ChartData["scale"], () => Plot.ScaleOptions> = {
    category: () => ({ ...wordAxis(data, width), type: "point" }),
    time: () => ({ ...along, type: "utc" }),
    number: () => ({ ...along, type: "linear", tickFormat: formatTick }),
  };
  return {
    marginBottom: scale === "time" ? 36 : 28,
    x: axes[scale](),
    y: { ...amounts, tickFormat: amountFormat(points), zero: true },
    marks: [
      isStacked ? Plot.areaY(points, { ...fill, y: "y", order: series, fillOpacity: 0.45 }) : null,
      isArea && !isStacked ? Plot.areaY(points, { ...fill, y1: 0, y2: "y", fillOpacity: 0.16 }) : null,
      Plot.line(points, at({ stroke: ink(data), strokeWidth: 2 })),
      isSparse ? Plot.dot(points, at({ fill: ink(data), r: 2.5 })) : null,
      Plot.dot(points, Plot.pointerX(at({ fill: ink(data), r: 5, stroke: "var(--color-surface)" }))),
      Plot.tip(points, Plot.pointerX(at({ ...tip, title: "tip" }))),
    ],
  };
}

function scatter(data: ChartData, width: number): Plot.PlotOptions {
  const { points, layout } = data;
  const name = (text: string): string => cut(text, Math.floor((width - 60) / CHARACTER_PX));
  return {
    height: HEIGHT + 48,
    marginTop: 28,
    marginBottom: 42,
    x: { ...amounts, type: "linear", tickFormat: formatTick, ticks: width / 110, label: name(layout.x) },
    y: { ...amounts, tickFormat: amountFormat(points), label: name(layout.ys.join()) },
    marks: [Plot.dot(points, { x: "x", y: "y", fill: ink(data), fillOpacity: 0.75, r: 3.5, title: "tip", tip })],
  };
}

/** Cells reach it only as text and numbers: no scale is left to guess that one is a colour or a date. */
export function drawChart(data: ChartData, width: number): Element {
  const draw = { bar: bars, line: lines, area: lines, scatter }[data.layout.display];
  return Plot.plot({
    width,
    height: HEIGHT,
    marginTop: 12,
    marginLeft: 48,
    marginBottom: 28,
    style: `font: inherit; overflow: visible; --plot-background: var(--color-surface); --chart-colour: ${COLOURS[0]}`,
    ...(data.series.length > 0 && { color: { type: "categorical", domain: data.series, range: [...COLOURS] } }),
    ...draw(data, width),
  });
}
