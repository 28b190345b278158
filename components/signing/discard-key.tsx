import { useMutation, useQueryClient } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";

export function DiscardKey(): ReactNode {
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  const discard = useMutation(
    trpc.ownerKey.discard.mutationOptions({
      onSuccess: () => queryClient.invalidateQueries(trpc.ownerKey.pathFilter()),
    }),
  );
  return (
    <ConfirmDialog
      trigger={<Button variant="ghost">Lost both?</Button>}
      title="Discard your owner key?"
      description="Without its passphrase or its recovery file, nobody can sign for your datasets again. You can still read them and revoke grants. To start afresh, export and delete each one, discard this key, and upload them again."
      confirmLabel="Discard key"
      onConfirm={() => discard.mutateAsync()}
    />
  );
}
