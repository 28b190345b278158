import { useQuery } from "@tanstack/react-query";
import type { Outputs } from "@/server/api/router";
import { useTRPC } from "./trpc";

/** The datasets that wait for this person to accept or decline them. */
export function useOffersToMe(): Outputs["rootKeys"]["handovers"] {
  return useQuery(useTRPC().rootKeys.handovers.queryOptions()).data?.filter(({ needsMe }) => needsMe) ?? [];
}
