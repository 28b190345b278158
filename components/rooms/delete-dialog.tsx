import { useMutation } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "../shell/workspace-context";
import { ConfirmDialog } from "../ui/confirm-dialog";
import type { Room } from "./room";

export function DeleteDialog({ room, onClose }: { room: Room; onClose: () => void }): ReactNode {
  const router = useRouter();
  const { href } = useWorkspace();
  const remove = useMutation(useTRPC().rooms.delete.mutationOptions({ onSuccess: () => router.replace(href()) }));
  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      title={`Delete “${room.title}”?`}
      description="Its text and its agents' answers are deleted for everyone. This cannot be undone."
      confirmLabel="Delete room"
      onConfirm={() => remove.mutateAsync({ roomId: room.id })}
    />
  );
}
