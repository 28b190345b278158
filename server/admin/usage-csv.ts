import type { Column } from "@/lib/data/values";
import { toDollars } from "@/lib/usage/money";
import type { Period } from "@/lib/usage/period";
import { csvHeader, csvRows } from "../datasets/export-csv";
import { usageReport } from "../usage/usage-report";

/** A row for each day, or for each person, agent or model on each day. */
export async function usageCsv(period: Period): Promise<{ name: string; csv: string }> {
  const { from, to, by, days } = await usageReport(period);
  const counts = ["runs", "input_tokens", "output_tokens", "unpriced_tokens", "denials"];
  const columns: Column[] = [
    { name: "day", type: "date" },
    ...(by === "day" ? [] : [{ name: by, type: "text" } as const]),
    ...counts.map((name) => ({ name, type: "integer" }) as const),
    { name: "cost_usd", type: "decimal" },
  ];
  const rows = days.map((row) => [
    ...(by === "day" ? [row.day] : [row.day, row.name]),
    ...[row.runs, row.inputTokens, row.outputTokens, row.unpricedTokens, row.denials],
    toDollars(row.costMicros).toFixed(6),
  ]);
  return {
    name: `usage-by-${by}-${from}-to-${to}.csv`,
    csv: csvHeader(columns) + csvRows({ columns, rows, masked: [] }),
  };
}
