import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import type { AccessRequest } from "./access-request";

export function WithdrawButton({ request }: { request: AccessRequest }): ReactNode {
  const withdraw = useMutation(useTRPC().requests.withdraw.mutationOptions());
  return (
    <ConfirmDialog
      trigger={<Button>Withdraw</Button>}
      title={`Withdraw your request for ${request.dataset.name}?`}
      description="A run that waits for it goes on without that access. You can ask again later."
      confirmLabel="Withdraw request"
      onConfirm={() => withdraw.mutateAsync({ requestId: request.id })}
    />
  );
}
