import { useQuery, useQueryClient, type UseQueryResult } from "@tanstack/react-query";
import { useEffect } from "react";
import type { Outputs } from "@/server/api/router";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "../shell/workspace-context";

export type OwnGrant = Outputs["grants"]["list"][number];

const SHORTEST_WAIT_MS = 500;
const LONGEST_WAIT_MS = 3_600_000;

/** This person's live grants on a dataset. The server announces no expiry, so they are read again when one is due. */
export function useOwnGrants(datasetId: string): UseQueryResult<OwnGrant[], { message: string }> {
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  const { me } = useWorkspace();
  const query = useQuery(
    trpc.grants.list.queryOptions(
      { datasetId },
      {
        select: (grants) =>
          grants.filter(({ holder, expired, reachesNoRow }) => holder.id === me.id && !expired && !reachesNoRow),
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
