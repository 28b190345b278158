"use client";

import { clsx } from "clsx";
import type { ReactNode } from "react";
import { useWaitingCount } from "../workspace/use-waiting-count";

export function InboxCount({ className }: { className: string }): ReactNode {
  const count = useWaitingCount();
  if (count === 0) return null;
  return (
    <span
      className={clsx(
        "flex h-4.5 min-w-4.5 items-center justify-center rounded-full bg-accent-solid px-1 text-[11px] font-semibold text-white tabular-nums",
        className,
      )}
    >
      {count}
      <span className="sr-only"> waiting</span>
    </span>
  );
}
