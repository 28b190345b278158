import { type ReactNode, useId } from "react";

/** `done` runs from 0 to 1. Leave it out for work of unknown length. */
export function Progress({ label, done }: { label: string; done?: number }): ReactNode {
  const labelId = useId();
  const percent = done === undefined ? undefined : Math.round(done * 100);
  return (
    <div className="flex min-w-0 grow flex-col gap-1.5">
      <div className="flex justify-between gap-4 text-[13px] text-muted">
        <span id={labelId} className="truncate">
          {label}
        </span>
        {percent !== undefined && <span className="tabular-nums">{percent}%</span>}
      </div>
      <div
        role="progressbar"
        aria-labelledby={labelId}
        aria-valuenow={percent}
        className="h-1.5 overflow-hidden rounded-full bg-selected"
      >
        <div
          className={percent === undefined ? "h-full animate-pulse bg-accent-solid" : "h-full bg-accent-solid"}
          style={{ width: `${percent ?? 100}%` }}
        />
      </div>
    </div>
  );
}
