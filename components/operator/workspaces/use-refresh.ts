import { useQueryClient } from "@tanstack/react-query";
import { useTRPC } from "../../api/trpc";

/** The operator's pages have no socket, so each change asks again for what they show. */
export function useRefresh(): () => Promise<void> {
  const [trpc, queryClient] = [useTRPC(), useQueryClient()];
  return () => queryClient.invalidateQueries(trpc.tenants.pathFilter());
}
