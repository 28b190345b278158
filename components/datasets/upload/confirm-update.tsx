import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { UpdatePlan, UpdateTarget } from "@/lib/data/dataset-update";
import type { TablePreview } from "@/lib/data/table-preview";
import type { Outputs } from "@/server/api/router";
import { errorCode } from "../../api/error-code";
import { useTRPC, useTRPCClient } from "../../api/trpc";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { Loaded } from "../../ui/loaded";
import { counted, type Dataset } from "../dataset";
import { ImportForm, type Reviewed } from "./import-form";
import { UpdateSummary } from "./update-summary";

export type UpdatePreview = TablePreview & Partial<Pick<Outputs["datasets"]["previewUpdate"], "update">>;

interface Props extends Reviewed {
  target: UpdateTarget;
  preview: UpdatePreview;
  /** The dataset has changed since the preview. */
  onStale: () => void;
}

function SignUpdate(props: Props & { dataset: Dataset; plan: UpdatePlan }): ReactNode {
  const { upload, target, options, preview, locked, onStale, dataset, plan } = props;
  const client = useTRPCClient();
  const locking = plan.fields.filter(({ column }) => column !== null && locked.includes(column));
  const fields = plan.fields.map((field) => ({ ...field, locked: field.locked || locking.includes(field) }));
  const lock = locking.map(({ name }) => name);
  return (
    <ImportForm
      reviewed={props}
      dataset={{ ...dataset, fields }}
      action={target.mode === "replace" ? "Replace all rows" : `Append ${counted(preview.rowCount, "row")}`}
      onImport={async ({ grant }, signal) => {
        const input = { ...target, uploadId: upload.id, version: plan.version, options, lock, grant };
        const { rowCount } = await client.datasets.update.mutate(input, { signal });
        return `${dataset.name} now has ${counted(rowCount, "row")}`;
      }}
      onError={(error) => {
        if (errorCode(error) === "conflict") onStale();
      }}
    >
      <UpdateSummary plan={{ ...plan, fields }} />
    </ImportForm>
  );
}

/** Shows what a newer file changes, and signs the owner's own grant for the new set of fields. */
export function ConfirmUpdate(props: Props): ReactNode {
  const { update } = props.preview;
  const query = useQuery(useTRPC().datasets.get.queryOptions({ datasetId: props.target.datasetId }));
  if (update && "plan" in update) {
    return <Loaded query={query}>{(dataset) => <SignUpdate {...props} dataset={dataset} plan={update.plan} />}</Loaded>;
  }
  return (
    <Callout tone="danger" action={<Button onClick={props.onDiscard}>Choose another file</Button>}>
      {update?.problem}
    </Callout>
  );
}
