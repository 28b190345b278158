import { useQuery, useQueryClient, type UseQueryResult } from "@tanstack/react-query";
import { useEffect } from "react";
import { useTRPC } from "../api/trpc";
import type { Grant } from "./dataset";

const SHORTEST_WAIT_MS = 500;
const LONGEST_WAIT_MS = 3_600_000;

/** A person's live grants on a dataset. The server announces no expiry, so they are read again when one is due. */
export function useLiveGrants(datasetId: string, holderId: string): UseQueryResult<Grant[], { message: string }> {
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  const query = useQuery(
    trpc.grants.list.queryOptions(
      { datasetId },
      {
        select: (grants) =>
          grants.filter(({ holder, expired, reachesNoRow }) => holder.id === holderId && !expired && !reachesNoRow),
      },
    ),
  );
  const nextExpiry = Math.min(...(query.data ?? []).map(({ expiresAt }) => Date.parse(expiresAt)));
  const readAt = Math.max(query.dataUpdatedAt, query.errorUpdatedAt);
  useEffect(() => {
    const readAgain = (): void => {
      void queryClient.invalidateQueries(trpc.grants.pathFilter());
      void queryClient.invalidateQueries(trpc.datasets.pathFilter());
    };
    const timer = setTimeout(readAgain, Math.min(Math.max(nextExpiry - Date.now(), SHORTEST_WAIT_MS), LONGEST_WAIT_MS));
    return () => clearTimeout(timer);
  }, [nextExpiry, readAt, queryClient, trpc]);
  return query;
}
