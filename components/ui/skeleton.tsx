import { clsx } from "clsx";
import type { ReactNode } from "react";

const widths = ["w-2/3", "w-full", "w-5/6", "w-1/2"];

/** Stands in for what is loading, and shows only after half a second. */
export function Skeleton({ lines = 3, className }: { lines?: number; className?: string }): ReactNode {
  return (
    <div role="status" aria-label="Loading" className={clsx("flex animate-late flex-col gap-3", className)}>
      {Array.from({ length: lines }, (_, line) => (
        <div key={line} className={clsx("h-4 animate-pulse rounded bg-selected", widths[line % widths.length])} />
      ))}
    </div>
  );
}
