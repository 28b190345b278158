import { useQuery } from "@tanstack/react-query";
import { useTRPC } from "./trpc";

export function useUnreadCount(): number {
  return useQuery(useTRPC().notifications.unread.queryOptions()).data ?? 0;
}
