import { type ReactNode, useMemo } from "react";
import { Drawing, Legend } from "../../live-blocks/chart/chart";
import { type Measure, MEASURES, type Report } from "./measures";
import { seriesOf, usageChartData } from "./usage-chart-data";

function MeasureCard({ report, measure }: { report: Report; measure: Measure }): ReactNode {
  const data = useMemo(() => usageChartData(report, measure), [report, measure]);
  return (
    <div role="group" aria-label={measure.name} className="card flex min-w-0 flex-col p-4">
      <h3 className="text-[13px] text-muted">{measure.name}</h3>
      <p className="mb-2 text-2xl font-semibold tabular-nums">{measure.inWords(report.totals)}</p>
      {data.points.length > 0 ? (
        <div
          role="img"
          aria-label={`Bar chart of ${measure.name.toLowerCase()} by day. The table below has its figures.`}
        >
          <Drawing data={data} />
        </div>
      ) : (
        <p className="m-auto py-6 text-[13px] text-muted">Nothing to draw for this period.</p>
      )}
    </div>
  );
}

export function UsageCharts({ report }: { report: Report }): ReactNode {
  return (
    <>
      <Legend series={seriesOf(report)} />
      <div className="grid gap-4 lg:grid-cols-2">
        {MEASURES.map((measure) => (
          <MeasureCard key={measure.name} report={report} measure={measure} />
        ))}
      </div>
    </>
  );
}
