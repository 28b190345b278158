import { useQuery } from "@tanstack/react-query";
import { useTRPC } from "../api/trpc";
import { useOffersToMe } from "../api/use-offers-to-me";
import { useReleases } from "../api/use-releases";
import { useUnreadCount } from "../api/use-unread-count";

/** How many access requests, calls to approve, releases, offers of a dataset and unread notifications wait for this person. */
export function useWaitingCount(): number {
  const { data: requests = [] } = useQuery(useTRPC().requests.list.queryOptions());
  const { data: approvals = 0 } = useQuery(useTRPC().approvals.count.queryOptions());
  const decisions = [...requests, ...useReleases()].filter(({ needsMe }) => needsMe);
  return decisions.length + approvals + useOffersToMe().length + useUnreadCount();
}
