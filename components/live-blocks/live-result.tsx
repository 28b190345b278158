import dynamic from "next/dynamic";
import { type ReactNode, useMemo } from "react";
import type { QueryResult } from "@/lib/data/query";
import type { Layout } from "@/lib/live-blocks/display";
import { AnswerTable } from "../blocks/answer-table";
import { roundForReading } from "../blocks/round-for-reading";
import { hiddenCell, missingCell } from "../ui/data-table";
import { columnFormat, formatCell } from "../ui/format-cell";
import { chartData } from "./chart/chart-data";

const Chart = dynamic(async () => (await import("./chart/chart")).Chart, {
  ssr: false,
  loading: () => <div className="h-64" />,
});

function Figures({ result: { columns, rows, masked } }: { result: QueryResult }): ReactNode {
  const [row = []] = roundForReading(columns, rows) ?? rows;
  return (
    <dl className="flex flex-wrap gap-x-10 gap-y-3">
      {columns.map(({ name, type }, at) => {
        const cell = row[at] ?? null;
        const shown = cell === null ? missingCell : formatCell(cell, type, columnFormat(name, [cell]));
        return (
          <div key={name} className="flex min-w-0 flex-col-reverse">
            <dt className="text-[13px] text-muted wrap-anywhere">{name}</dt>
            <dd className="text-3xl font-semibold tracking-tight tabular-nums wrap-anywhere">
              {masked.some(([, column]) => column === at) ? hiddenCell : shown}
            </dd>
          </div>
        );
      })}
    </dl>
  );
}

/** A chart that has nothing to draw for this reader, as when a column of it is withheld, gives way to its table. */
export function LiveResult({
  label,
  layout,
  result,
}: {
  label: string;
  layout: Layout;
  result: QueryResult;
}): ReactNode {
  const data = useMemo(() => ("x" in layout ? chartData(layout, result) : undefined), [layout, result]);
  if (result.columns.length === 0) return null;
  if (layout.display === "figure" && result.rows.length > 0) return <Figures result={result} />;
  const table = <AnswerTable label={`Table of ${label}`} table={result} />;
  return data ? <Chart label={label} data={data} table={table} /> : table;
}
