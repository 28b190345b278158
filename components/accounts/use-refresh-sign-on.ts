import { useQueryClient } from "@tanstack/react-query";
import { useTRPC } from "../api/trpc";

/** For a mutation's options. Sign-on belongs to no workspace, so no change notice tells of it. */
export function useRefreshSignOn(): { onSettled: () => Promise<void> } {
  const queryClient = useQueryClient();
  const { signOn } = useTRPC();
  return { onSettled: () => queryClient.invalidateQueries(signOn.pathFilter()) };
}
