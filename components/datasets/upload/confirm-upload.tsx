import { type ReactNode, useState } from "react";
import { fieldIdAt } from "@/lib/data/field-names";
import { useTRPCClient } from "../../api/trpc";
import { Field } from "../../ui/field";
import { Input } from "../../ui/input";
import { counted } from "../dataset";
import { ImportForm, type Reviewed } from "./import-form";

const FIRST_KEY_VERSION = 1;
const MAX_NAME_CHARS = 100;

/** Names a new dataset and creates it. */
export function ConfirmUpload(reviewed: Reviewed): ReactNode {
  const { upload, options, preview, locked } = reviewed;
  const client = useTRPCClient();
  const [name, setName] = useState(upload.fileName.replace(/(?<=.)\.\w+$/, "").slice(0, MAX_NAME_CHARS));
  const fields = preview.columns.map((column, at) => ({ ...column, id: fieldIdAt(at), locked: locked.includes(at) }));
  const lock = fields.filter((field) => field.locked).map((field) => field.name);
  return (
    <ImportForm
      reviewed={reviewed}
      dataset={{ id: upload.id, name, fields, keyVersion: FIRST_KEY_VERSION, rootPublicKey: null }}
      action="Create dataset"
      onImport={async (signed, signal) => {
        const input = { uploadId: upload.id, name, options, lock, ...signed };
        const { rowCount } = await client.datasets.create.mutate(input, { signal });
        return `Imported ${counted(rowCount, "row")}`;
      }}
    >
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
    </ImportForm>
  );
}
