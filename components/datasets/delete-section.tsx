import { useMutation } from "@tanstack/react-query";
import { Trash2 } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Section } from "../ui/page";
import type { Dataset } from "./dataset";

export function DeleteSection({ dataset: { id, name, isLive } }: { dataset: Dataset }): ReactNode {
  const { href } = useWorkspace();
  const router = useRouter();
  const remove = useMutation(
    useTRPC().datasets.delete.mutationOptions({
      onSuccess() {
        toast.success(`Deleted ${name}`);
        router.replace(href("datasets"));
      },
    }),
  );
  const going = `Its ${isLive ? "connection" : "rows"}, grants and requests`;
  return (
    <Section title="Delete" description={`${going} go with it.${isLive ? " The outside table stays." : ""}`}>
      <ConfirmDialog
        trigger={<Button icon={Trash2}>Delete this dataset</Button>}
        title={`Delete “${name}”?`}
        description={`${going} are deleted, and every answer drawn from it stays sealed for everyone, you included. This cannot be undone.`}
        confirmLabel="Delete dataset"
        onConfirm={() => remove.mutateAsync({ datasetId: id })}
      />
    </Section>
  );
}
