import { useQuery } from "@tanstack/react-query";
import { useTRPC } from "../api/trpc";

export function useUnreadCount(): number {
  return useQuery(useTRPC().notifications.unread.queryOptions()).data ?? 0;
}
