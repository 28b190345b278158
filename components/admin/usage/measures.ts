import { describeCost, formatCost, toDollars } from "@/lib/usage/money";
import type { Outputs } from "@/server/api/router";

export const REFRESH_MS = 10_000;

export type Report = Outputs["usage"]["report"];
export type Figures = Report["totals"];

export interface Measure {
  name: string;
  /** What a chart draws. */
  of: (figures: Figures) => number;
  inWords: (figures: Figures) => string;
}

function count(name: string, of: Measure["of"]): Measure {
  return { name, of, inWords: (figures) => of(figures).toLocaleString("en") };
}

export const MEASURES: Measure[] = [
  count("Runs", ({ runs }) => runs),
  count("Tokens", ({ inputTokens, outputTokens }) => inputTokens + outputTokens),
  {
    name: "Cost",
    of: ({ costMicros }) => toDollars(costMicros),
    inWords: (figures) => (figures.costMicros > 0 ? formatCost(figures.costMicros) : describeCost(figures)),
  },
  count("Denials", ({ denials }) => denials),
];
