import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { toast } from "../ui/toast";
import { useWorkspace } from "../workspace/workspace-context";
import type { Dataset } from "./dataset";

export function DeleteOwnerless({ dataset: { id, name } }: { dataset: Pick<Dataset, "id" | "name"> }): ReactNode {
  const remove = useMutation(
    useTRPC().members.deleteDataset.mutationOptions({ onSuccess: () => toast.success(`Deleted ${name}`) }),
  );
  return (
    <ConfirmDialog
      trigger={
        <Button size="sm" aria-label={`Delete ${name}`}>
          Delete
        </Button>
      }
      title={`Delete “${name}”?`}
      description="Its rows or its connection, and its grants, are deleted. Every answer drawn from it stays sealed for everyone. This cannot be undone, even if its owner comes back."
      confirmLabel="Delete dataset"
      onConfirm={() => remove.mutateAsync({ datasetId: id })}
    />
  );
}

export function OwnerLeft({ dataset }: { dataset: Dataset }): ReactNode {
  const { me } = useWorkspace();
  return (
    <div className="mb-5">
      <Callout
        tone="warning"
        title={`${dataset.owner.name}, who owns this dataset, has left`}
        action={me.role === "admin" && <DeleteOwnerless dataset={dataset} />}
      >
        Its grants run on until they end. Nobody can give or renew one, or decide a request, unless its owner comes
        back.
      </Callout>
    </div>
  );
}
