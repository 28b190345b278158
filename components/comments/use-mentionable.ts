import { useQuery } from "@tanstack/react-query";
import type { Outputs } from "@/server/api/router";
import { useTRPC } from "../api/trpc";

export function useMentionable(): { people: Outputs["members"]["list"]; agents: Outputs["agents"]["list"] } {
  const trpc = useTRPC();
  const { data: people = [] } = useQuery(trpc.members.list.queryOptions());
  const { data: agents = [] } = useQuery(trpc.agents.list.queryOptions());
  return { people, agents };
}
