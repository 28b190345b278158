import { useQuery } from "@tanstack/react-query";
import { scopeWithin } from "@/lib/data/scope";
import { useTRPC } from "../api/trpc";
import type { Slice } from "./slice-draft";

/** For how many seconds an envelope would give this person the slice. Zero when none would. */
export function useLongestFromEnvelope(datasetId: string, slice: Slice | undefined): number {
  const { data: envelopes = [] } = useQuery(useTRPC().envelopes.list.queryOptions({ datasetId }));
  const around = envelopes.filter(
    ({ fieldIds, scope }) => slice?.fieldIds.every((id) => fieldIds.includes(id)) && scopeWithin(slice.scope, scope),
  );
  return Math.max(0, ...around.map(({ maxTtlSeconds }) => maxTtlSeconds));
}
