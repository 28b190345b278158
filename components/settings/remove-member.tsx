import { useMutation, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { listNames } from "@/lib/data/field-names";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { ConfirmDialog } from "../ui/confirm-dialog";

interface Props {
  member: { id: string; name: string };
}

function OwnedDatasets({ member }: Props): ReactNode {
  const owned = useQuery(useTRPC().datasets.list.queryOptions()).data?.filter(({ owner }) => owner.id === member.id);
  if (!owned?.length) return null;
  return (
    <Callout tone="warning" title={`They own ${listNames(owned)}`}>
      Ask them to hand that over first. Otherwise its grants run on until they end, and nobody, not even an admin, can
      give or revoke one unless you invite {member.name} back.
    </Callout>
  );
}

export function RemoveMember({ member }: Props): ReactNode {
  const remove = useMutation(
    useTRPC().members.remove.mutationOptions({ onSuccess: () => void toast.success(`Removed ${member.name}`) }),
  );
  return (
    <ConfirmDialog
      trigger={
        <Button size="sm" aria-label={`Remove ${member.name}`}>
          Remove
        </Button>
      }
      title={`Remove ${member.name}?`}
      description="Their grants, what they passed on, their API keys and their runs end at once. What they wrote stays."
      confirmLabel="Remove member"
      onConfirm={() => remove.mutateAsync({ personId: member.id })}
    >
      <OwnedDatasets member={member} />
    </ConfirmDialog>
  );
}
