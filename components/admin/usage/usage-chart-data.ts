import { daysOf } from "@/lib/usage/period";
import { type ChartData, MAX_SERIES, type Point } from "../../live-blocks/chart/chart-data";
import type { Figures, Measure, Report } from "./measures";

const REST = "All others";
const dayName = new Intl.DateTimeFormat("en", { month: "short", day: "numeric", timeZone: "UTC" });

/** A series has one colour in all of a report's charts. Those beyond the colours are drawn as one. */
export function seriesOf({ by, shares }: Report): string[] {
  const names = by === "day" ? [] : shares.map(({ name }) => name);
  return names.length > MAX_SERIES ? [...names.slice(0, MAX_SERIES - 1), REST] : names;
}

function sumOf(a: Figures, b: Figures): Figures {
  return {
    runs: a.runs + b.runs,
    inputTokens: a.inputTokens + b.inputTokens,
    outputTokens: a.outputTokens + b.outputTokens,
    unpricedTokens: a.unpricedTokens + b.unpricedTokens,
    costMicros: a.costMicros + b.costMicros,
    denials: a.denials + b.denials,
  };
}

/** A stack of bars for each day of the period. */
export function usageChartData(report: Report, measure: Measure): ChartData {
  const series = seriesOf(report);
  const isOneYear = report.from.slice(0, 4) === report.to.slice(0, 4);
  const label = (day: string): string => (isOneYear ? dayName.format(Date.parse(day)) : day);
  const bars = new Map<string, { x: string; name: string; figures: Figures }>();
  for (const row of report.days) {
    const name = series.length === 0 || series.includes(row.name) ? row.name : REST;
    const earlier = bars.get(`${row.day} ${name}`)?.figures;
    bars.set(`${row.day} ${name}`, { x: label(row.day), name, figures: earlier ? sumOf(earlier, row) : row });
  }
  const points = [...bars.values()].map(({ x, name, figures }): Point => {
    const tip = `${x}\n${name}\n${measure.name}: ${measure.inWords(figures)}`;
    return { x, y: measure.of(figures), series: name, tip };
  });
  return {
    layout: { display: "bar", x: "day", ys: [measure.name], series: report.by, stacks: series.length > 0 },
    ...{ scale: "category", sideways: false, series, notes: [] },
    points: points.filter(({ y }) => y > 0),
    categories: daysOf(report).map(label),
  };
}
