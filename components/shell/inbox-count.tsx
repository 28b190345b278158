"use client";

import { useQuery } from "@tanstack/react-query";
import { clsx } from "clsx";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { useOffersToMe } from "../datasets/access/use-offers-to-me";
import { useUnreadCount } from "../notifications/use-unread-count";

/** How many access requests, offers of a dataset and unread notifications wait for this person, or nothing. */
export function InboxCount({ className }: { className: string }): ReactNode {
  const { data: requests = [] } = useQuery(useTRPC().requests.list.queryOptions());
  const count = requests.filter(({ needsMe }) => needsMe).length + useOffersToMe().length + useUnreadCount();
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
