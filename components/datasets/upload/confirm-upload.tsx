import { useMutation } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { toast } from "sonner";
import { fieldIdAt } from "@/lib/data/field-names";
import type { ImportOptions, TablePreview } from "@/lib/data/table-preview";
import { expiryAfter, OWNER_GRANT_SECONDS } from "@/lib/tokens/grant-terms";
import { showsOwnError } from "../../api/query-client";
import { useTRPCClient } from "../../api/trpc";
import { useWorkspace } from "../../shell/workspace-context";
import { TermsSummary } from "../../signing/terms-summary";
import { useOwnerKey } from "../../signing/use-owner-key";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { Field } from "../../ui/field";
import { Form, FormError } from "../../ui/form";
import { Input } from "../../ui/input";
import { counted } from "../dataset";
import type { Upload } from "./file-drop";
import { ReadingProgress } from "./reading-progress";

const FIRST_KEY_VERSION = 1;
const MAX_NAME_CHARS = 100;

/** Names the dataset and signs its owner's own grant. `obstacle` says why that cannot be done yet. */
export function ConfirmUpload({
  upload,
  options,
  preview,
  locked,
  obstacle,
  onDiscard,
}: {
  upload: Upload;
  options: ImportOptions;
  preview: TablePreview;
  locked: number[];
  obstacle: string | undefined;
  onDiscard: () => void;
}): ReactNode {
  const { workspace, me, href } = useWorkspace();
  const [client, router, key] = [useTRPCClient(), useRouter(), useOwnerKey()];
  const [name, setName] = useState(upload.fileName.replace(/(?<=.)\.\w+$/, "").slice(0, MAX_NAME_CHARS));
  const [expiresAt] = useState(() => expiryAfter(OWNER_GRANT_SECONDS));
  const importing = useRef<AbortController>(null);
  useEffect(() => () => importing.current?.abort(), []);

  const fields = preview.columns.map((column, at) => ({ ...column, id: fieldIdAt(at), locked: locked.includes(at) }));
  const dataset = { id: upload.id, name, fields, keyVersion: FIRST_KEY_VERSION, rootPublicKey: null };
  const fieldIds = fields.map(({ id }) => id);
  const terms = { workspaceId: workspace.id, datasetId: upload.id, holderId: me.id, fieldIds, scope: [], expiresAt };

  const create = useMutation({
    ...showsOwnError,
    mutationKey: [upload.id],
    async mutationFn() {
      const { signal } = (importing.current = new AbortController());
      const signer = await key.unlockFor(dataset, [terms]);
      if (!signer) return false;
      const lock = fields.filter((field) => field.locked).map((field) => field.name);
      const { id, rowCount } = await client.datasets.create.mutate(
        { uploadId: upload.id, name, options, lock, rootPublicKey: signer.rootPublicKey, grant: signer.sign(terms) },
        { signal },
      );
      toast.success(`Imported ${counted(rowCount, "row")}`);
      router.replace(href(`datasets/${id}`));
      return true;
    },
  });
  const isBusy = create.isPending || create.data === true;

  return (
    <>
      <Form onSubmit={() => create.mutate()}>
        <Field label="Dataset name" hint="People and agents ask for it by this name.">
          <Input
            className="sm:max-w-sm"
            required
            autoComplete="off"
            maxLength={MAX_NAME_CHARS}
            value={name}
            onChange={(event) => setName(event.target.value)}
          />
        </Field>
        <TermsSummary terms={[terms]} dataset={dataset} />
        {obstacle && <Callout>{obstacle}</Callout>}
        <FormError error={create.error} />
        {isBusy && !key.prompt && (
          <ReadingProgress uploadId={upload.id} label={`Importing ${counted(preview.rowCount, "row")}`} />
        )}
        <div className="flex flex-wrap justify-end gap-2">
          <Button onClick={onDiscard}>{isBusy ? "Cancel" : "Discard"}</Button>
          <Button type="submit" variant="primary" disabled={obstacle !== undefined} pending={isBusy}>
            Create dataset
          </Button>
        </div>
      </Form>
      {key.prompt}
    </>
  );
}
