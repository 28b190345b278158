"use client";

import { type ReactNode, useEffect, useState } from "react";

const MINUTE_MS = 60_000;
const DAY_MS = 24 * 60 * MINUTE_MS;

/** Each unit, its length, and the count at which the next unit takes over. */
const units = [
  ["minute", MINUTE_MS, 60],
  ["hour", 60 * MINUTE_MS, 24],
  ["day", DAY_MS, 60],
  ["month", 30.44 * DAY_MS, 24],
  ["year", 365.25 * DAY_MS, Infinity],
] as const;

const words = new Intl.RelativeTimeFormat("en");

function describe(aheadMs: number, isDeadline: boolean): string {
  if (Math.abs(aheadMs) < MINUTE_MS) return isDeadline ? "within a minute" : "just now";
  const [unit, unitMs] = units.find(([, ms, limit]) => Math.round(Math.abs(aheadMs) / ms) < limit) ?? units[4];
  return words.format(Math.sign(aheadMs) * Math.round(Math.abs(aheadMs) / unitMs), unit);
}

/** "5 minutes ago" or "in 30 days", kept current. `value` is an ISO time. */
export function RelativeTime({
  value,
  isDeadline = false,
  className,
}: {
  value: string;
  isDeadline?: boolean;
  className?: string;
}): ReactNode {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), MINUTE_MS / 2);
    return () => clearInterval(timer);
  }, []);
  const date = new Date(value);
  return (
    <time
      dateTime={value}
      title={date.toLocaleString(undefined, { dateStyle: "long", timeStyle: "short" })}
      className={className}
    >
      {describe(date.getTime() - now, isDeadline)}
    </time>
  );
}
