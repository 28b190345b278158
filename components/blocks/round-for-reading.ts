import type { Cell, Column } from "@/lib/data/values";

const LONG_FRACTION = /^-?\d+\.\d{5,}$/;

/**
 * Shortens the columns that have long fractions, as averages do: to two decimals, or three digits below 1. Undefined
 * when there is none. A cell that is a string has more digits than a number holds, and stays whole.
 */
export function roundForReading(columns: Column[], rows: Cell[][]): Cell[][] | undefined {
  const isLong = columns.map((_, at) =>
    rows.some((row) => typeof row[at] === "number" && LONG_FRACTION.test(String(row[at]))),
  );
  if (!isLong.includes(true)) return undefined;
  const round = (value: number): number => Number(Math.abs(value) < 1 ? value.toPrecision(3) : value.toFixed(2));
  return rows.map((row) => row.map((cell, at) => (isLong[at] && typeof cell === "number" ? round(cell) : cell)));
}
