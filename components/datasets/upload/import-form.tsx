import { useMutation } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { toast } from "sonner";
import type { ImportOptions, TablePreview } from "@/lib/data/table-preview";
import type { Field } from "@/lib/data/values";
import type { KeyedDataset } from "@/lib/owner-key/dataset-key";
import { expiryAfter, OWNER_GRANT_SECONDS, type SignedGrant } from "@/lib/tokens/grant-terms";
import { showsOwnError } from "../../api/query-client";
import { useWorkspace } from "../../workspace/workspace-context";
import { TermsSummary } from "../../signing/terms-summary";
import { useOwnerKey } from "../../signing/use-owner-key";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { Form, FormError } from "../../ui/form";
import { counted } from "../dataset";
import type { Upload } from "./file-drop";
import { ReadingProgress } from "./reading-progress";

/** A file as its owner has had it read. */
export interface Reviewed {
  upload: Upload;
  options: ImportOptions;
  preview: TablePreview;
  /** Positions among the file's columns. */
  locked: number[];
  /** Why it cannot be imported yet. */
  obstacle: string | undefined;
  onDiscard: () => void;
}

/** Signs the owner's own grant for every field of `dataset`, imports the file, and opens the dataset. */
export function ImportForm({
  reviewed: { upload, preview, obstacle, onDiscard },
  dataset,
  action,
  onImport,
  onError,
  children,
}: {
  reviewed: Reviewed;
  /** As it will be after the import. */
  dataset: KeyedDataset & { fields: readonly Field[] };
  action: string;
  /** Resolves to what the owner is told. */
  onImport: (signed: { grant: SignedGrant; rootPublicKey: string }, signal: AbortSignal) => Promise<string>;
  onError?: (error: Error) => void;
  children: ReactNode;
}): ReactNode {
  const { workspace, me, href } = useWorkspace();
  const [router, key] = [useRouter(), useOwnerKey()];
  const [expiresAt] = useState(() => expiryAfter(OWNER_GRANT_SECONDS));
  const importing = useRef<AbortController>(null);
  useEffect(() => () => importing.current?.abort(), []);

  const fieldIds = dataset.fields.map(({ id }) => id);
  const terms = { workspaceId: workspace.id, datasetId: dataset.id, holderId: me.id, fieldIds, scope: [], expiresAt };
  const submit = useMutation({
    ...showsOwnError,
    mutationKey: [upload.id],
    async mutationFn() {
      const { signal } = (importing.current = new AbortController());
      const signer = await key.unlockFor(dataset, [terms]);
      if (!signer) return false;
      toast.success(await onImport({ grant: signer.sign(terms), rootPublicKey: signer.rootPublicKey }, signal));
      router.replace(href(`datasets/${dataset.id}`));
      return true;
    },
    onError,
  });
  const isBusy = submit.isPending || submit.data === true;

  return (
    <>
      <Form onSubmit={() => submit.mutate()}>
        {children}
        <TermsSummary terms={[terms]} dataset={dataset} />
        {obstacle && <Callout>{obstacle}</Callout>}
        <FormError error={submit.error} />
        {isBusy && !key.prompt && (
          <ReadingProgress uploadId={upload.id} label={`Importing ${counted(preview.rowCount, "row")}`} />
        )}
        <div className="flex flex-wrap justify-end gap-2">
          <Button onClick={onDiscard}>{isBusy ? "Cancel" : "Discard"}</Button>
          <Button type="submit" variant="primary" disabled={obstacle !== undefined} pending={isBusy}>
            {action}
          </Button>
        </div>
      </Form>
      {key.prompt}
    </>
  );
}
