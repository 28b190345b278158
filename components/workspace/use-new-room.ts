import { useMutation, useQueryClient } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "./workspace-context";

/** The title that a room has until someone gives it one. */
export const UNTITLED = "Untitled";

/** Makes a room and opens it. It is private, or inside another, shared as that one is. */
export function useNewRoom(): { create: () => void; createInside: (parentId: string) => void; isPending: boolean } {
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  const router = useRouter();
  const { href } = useWorkspace();
  const { mutate, isPending } = useMutation(
    trpc.rooms.create.mutationOptions({
      onSuccess({ id }) {
        router.push(href(`rooms/${id}`));
        return queryClient.invalidateQueries(trpc.rooms.list.queryFilter());
      },
    }),
  );
  const createInside = (parentId?: string): void => {
    if (!isPending) mutate({ title: UNTITLED, parentId });
  };
  return { create: () => createInside(), createInside, isPending };
}
