import { useQuery, useQueryClient, type UseQueryResult } from "@tanstack/react-query";
import { useSubscription } from "@trpc/tanstack-react-query";
import type { Outputs } from "@/server/api/router";
import { useTRPC } from "../api/trpc";
import { useResubscribe } from "../api/use-resubscribe";

export type RunRecord = Outputs["runs"]["get"];

/** Kept current. When the server ends the watch, the query is made again, and its refusal takes the record's place. */
export function useRunRecord(runId: string): UseQueryResult<RunRecord, { message: string }> {
  const { runs } = useTRPC();
  const queryClient = useQueryClient();
  const query = useQuery(runs.get.queryOptions({ runId }, { gcTime: 0 }));
  const watch = useSubscription(
    runs.watch.subscriptionOptions(
      { runId },
      {
        enabled: query.data !== undefined,
        onData: (record) => queryClient.setQueryData(runs.get.queryKey({ runId }), record),
        onError: () => void query.refetch(),
      },
    ),
  );
  useResubscribe(watch);
  return query;
}
