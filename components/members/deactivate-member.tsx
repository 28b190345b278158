import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { listNames } from "@/lib/data/field-names";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { toast } from "../ui/toast";
import type { RosterEntry } from "./roster-entry";

export function DeactivateMember({ member: { id, name, datasets } }: { member: RosterEntry }): ReactNode {
  const deactivate = useMutation(
    useTRPC().members.remove.mutationOptions({ onSuccess: () => toast.success(`Deactivated ${name}`) }),
  );
  return (
    <ConfirmDialog
      trigger={
        <Button size="sm" aria-label={`Deactivate ${name}`}>
          Deactivate
        </Button>
      }
      title={`Deactivate ${name}?`}
      description="They are signed out everywhere. Their grants, what they passed on, their keys and their runs end at once. What they wrote stays."
      confirmLabel="Deactivate member"
      onConfirm={() => deactivate.mutateAsync({ personId: id })}
    >
      {datasets.length > 0 && (
        <Callout tone="warning" title={`They own ${listNames(datasets)}`}>
          Ask them to hand that over first. No admin inherits a dataset: its grants run on until they end, and nobody
          can give or revoke one unless you reactivate {name}. You can only delete it.
        </Callout>
      )}
    </ConfirmDialog>
  );
}
