import { useMutation, useQuery } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { toast } from "sonner";
import type { UpdatePlan, UpdateTarget } from "@/lib/data/dataset-update";
import type { ImportOptions, TablePreview } from "@/lib/data/table-preview";
import { expiryAfter, OWNER_GRANT_SECONDS } from "@/lib/tokens/grant-terms";
import type { Outputs } from "@/server/api/router";
import { errorCode } from "../../api/error-code";
import { showsOwnError } from "../../api/query-client";
import { useTRPC, useTRPCClient } from "../../api/trpc";
import { useWorkspace } from "../../shell/workspace-context";
import { TermsSummary } from "../../signing/terms-summary";
import { useOwnerKey } from "../../signing/use-owner-key";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { Form, FormError } from "../../ui/form";
import { Loaded } from "../../ui/loaded";
import { counted, type Dataset } from "../dataset";
import type { Upload } from "./file-drop";
import { ReadingProgress } from "./reading-progress";
import { UpdateSummary } from "./update-summary";

export type UpdatePreview = TablePreview & Partial<Pick<Outputs["datasets"]["previewUpdate"], "update">>;

interface Props {
  upload: Upload;
  target: UpdateTarget;
  options: ImportOptions;
  preview: UpdatePreview;
  locked: number[];
  obstacle: string | undefined;
  onDiscard: () => void;
  /** The dataset has changed since the preview. */
  onStale: () => void;
}

function SignUpdate(props: Props & { dataset: Dataset; plan: UpdatePlan }): ReactNode {
  const { upload, target, options, preview, locked, obstacle, onDiscard, onStale, plan } = props;
  const { workspace, me, href } = useWorkspace();
  const [client, router, key] = [useTRPCClient(), useRouter(), useOwnerKey()];
  const [expiresAt] = useState(() => expiryAfter(OWNER_GRANT_SECONDS));
  const importing = useRef<AbortController>(null);
  useEffect(() => () => importing.current?.abort(), []);

  const locking = plan.fields.filter(({ column }) => column !== null && locked.includes(column));
  const fields = plan.fields.map((field) => ({ ...field, locked: field.locked || locking.includes(field) }));
  const dataset = { ...props.dataset, fields };
  const fieldIds = fields.map(({ id }) => id);
  const terms = { workspaceId: workspace.id, datasetId: dataset.id, holderId: me.id, fieldIds, scope: [], expiresAt };

  const update = useMutation({
    ...showsOwnError,
    mutationKey: [upload.id],
    async mutationFn() {
      const { signal } = (importing.current = new AbortController());
      const signer = await key.unlockFor(dataset, [terms]);
      if (!signer) return false;
      const lock = locking.map(({ name }) => name);
      const { rowCount } = await client.datasets.update.mutate(
        { ...target, uploadId: upload.id, version: plan.version, options, lock, grant: signer.sign(terms) },
        { signal },
      );
      toast.success(`${dataset.name} now has ${counted(rowCount, "row")}`);
      router.replace(href(`datasets/${dataset.id}`));
      return true;
    },
    onError(error) {
      if (errorCode(error) === "conflict") onStale();
    },
  });
  const isBusy = update.isPending || update.data === true;

  return (
    <>
      <Form onSubmit={() => update.mutate()}>
        <UpdateSummary plan={{ ...plan, fields }} />
        <TermsSummary terms={[terms]} dataset={dataset} />
        {obstacle && <Callout>{obstacle}</Callout>}
        <FormError error={update.error} />
        {isBusy && !key.prompt && (
          <ReadingProgress uploadId={upload.id} label={`Importing ${counted(preview.rowCount, "row")}`} />
        )}
        <div className="flex flex-wrap justify-end gap-2">
          <Button onClick={onDiscard}>{isBusy ? "Cancel" : "Discard"}</Button>
          <Button type="submit" variant="primary" disabled={obstacle !== undefined} pending={isBusy}>
            {target.mode === "replace" ? "Replace all rows" : `Append ${counted(preview.rowCount, "row")}`}
          </Button>
        </div>
      </Form>
      {key.prompt}
    </>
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
