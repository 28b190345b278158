import { type ReactNode, useEffect, useRef, useState } from "react";
import type { ChartData } from "./chart-data";
import { COLOURS, drawChart } from "./draw-chart";

const KINDS = { bar: "Bar", line: "Line", area: "Area", scatter: "Scatter" };

/** A failure to draw must not take the whole room's page with it. */
export function Drawing({ data, onFailure }: { data: ChartData; onFailure?: (data: ChartData) => void }): ReactNode {
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = holder.current;
    if (!element) return undefined;
    let drawnWidth = 0;
    const draw = (): void => {
      const width = element.clientWidth;
      try {
        if (width > 0 && width !== drawnWidth) element.replaceChildren(drawChart(data, width));
      } catch (error) {
        reportError(error);
        onFailure?.(data);
      }
      drawnWidth = width;
    };
    draw();
    const observer = new ResizeObserver(draw);
    observer.observe(element);
    return () => observer.disconnect();
  }, [data, onFailure]);
  return <div ref={holder} aria-hidden dir="ltr" className="text-xs text-muted [&_[aria-label=tip]]:text-ink" />;
}

export function Legend({ series }: { series: string[] }): ReactNode {
  if (series.length === 0) return null;
  return (
    <ul aria-label="Legend" className="flex flex-wrap gap-x-4 gap-y-1 text-xs">
      {series.map((name, at) => (
        <li key={name} className="flex max-w-full items-center gap-1.5">
          <span
            className="size-2.5 shrink-0 rounded-full [print-color-adjust:exact]"
            style={{ background: COLOURS[at] }}
          />
          <span className="truncate">{name}</span>
        </li>
      ))}
    </ul>
  );
}

/** A screen reader always has the table. Others see it on a click, or when the keyboard's focus enters it. */
export function Chart({ label, data, table }: { label: string; data: ChartData; table: ReactNode }): ReactNode {
  const [showsTable, setShowsTable] = useState(false);
  const [undrawn, setUndrawn] = useState<ChartData>();
  if (undrawn === data) return table;
  const { layout, series, notes } = data;
  const what = `${layout.ys.join(", ")} by ${[layout.x, layout.series ?? []].flat().join(" and ")}`;
  return (
    <div className="flex min-w-0 flex-col gap-2">
      <Legend series={series} />
      <div role="img" aria-label={`${KINDS[layout.display]} chart: ${label}. Its table follows.`}>
        <Drawing data={data} onFailure={setUndrawn} />
      </div>
      <div className="flex items-baseline justify-between gap-4 text-xs text-muted">
        <p className="min-w-0 wrap-anywhere">{[notes.length > 0 ? `${what}.` : what, ...notes].join(" ")}</p>
        <button type="button" className="link shrink-0 print:hidden" onClick={() => setShowsTable(!showsTable)}>
          {showsTable ? "Hide the table" : "Show the table"}
        </button>
      </div>
      <div className="relative">
        <div className={showsTable ? undefined : "sr-only focus-within:not-sr-only"}>{table}</div>
      </div>
    </div>
  );
}
