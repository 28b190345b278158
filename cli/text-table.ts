import type { Cell } from "@/lib/data/values";

/** Aligned columns for a terminal, with numbers to the right. */
export function textTable(headings: string[], rows: Cell[][]): string {
  const lines = [headings, ...rows].map((row) => row.map((cell) => String(cell ?? "").replace(/\s*[\r\n\t]\s*/g, " ")));
  const widths = headings.map((_, at) => lines.reduce((widest, line) => Math.max(widest, line[at]?.length ?? 0), 0));
  const isNumeric = headings.map((_, at) => rows.some((row) => typeof row[at] === "number"));
  const pad = (text: string, at: number): string =>
    isNumeric[at] ? text.padStart(widths[at] ?? 0) : text.padEnd(widths[at] ?? 0);
  return lines.map((line) => line.map(pad).join("  ").trimEnd()).join("\n");
}
