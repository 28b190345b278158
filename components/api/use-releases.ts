import { useQuery } from "@tanstack/react-query";
import type { Outputs } from "@/server/api/router";
import { useTRPC } from "./trpc";

export type Release = Outputs["releases"]["list"][number];

/** Those that this person proposed, or owns a source of. */
export function useReleases(): Release[] {
  return useQuery(useTRPC().releases.list.queryOptions()).data ?? [];
}
