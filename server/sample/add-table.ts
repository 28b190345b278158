import Papa from "papaparse";
import { fieldIdAt } from "@/lib/data/field-names";
import type { Scope } from "@/lib/data/scope";
import { deriveRootKey } from "@/lib/owner-key/seed";
import type { SamplePart } from "@/lib/sample-people";
import { expiryAfter, OWNER_GRANT_SECONDS, type SignedGrant } from "@/lib/tokens/grant-terms";
import { signGrant } from "@/lib/tokens/sign-grant";
import { addGrant } from "../access/grants";
import { importDataset } from "../datasets/import-dataset";
import { storeUpload } from "../datasets/uploads";
import { currentMember } from "../platform/actor";
import { biscuit } from "../platform/biscuit";
import type { SampleTable } from "./sample-tables";

/** Does as the fictional owner what their browser would do: uploads, signs their own grant, imports, and grants. */
export async function addTable(
  { name, rows, lock, grants }: SampleTable,
  seed: Uint8Array,
  personIds: Record<SamplePart, string>,
): Promise<void> {
  const { workspaceId } = currentMember();
  const { uploadId } = await storeUpload(`${name}.csv`, [Buffer.from(Papa.unparse(rows))]);
  const { secretKey, publicKey } = deriveRootKey(seed, uploadId, 1);
  const allFields = Object.keys(rows[0] ?? {});
  const idOf = (field: string): string => fieldIdAt(allFields.indexOf(field));
  const sign = ({ to, fields = allFields, where = {} }: SampleTable["grants"][number]): SignedGrant => {
    const scope: Scope = Object.entries(where).map(([field, values]) => ({ kind: "in", field: idOf(field), values }));
    return signGrant(biscuit(), secretKey, {
      workspaceId,
      datasetId: uploadId,
      holderId: personIds[to],
      fieldIds: fields.map(idOf),
      scope,
      // The tour depends on these grants, however late it is taken.
      expiresAt: expiryAfter(OWNER_GRANT_SECONDS),
    });
  };
  await importDataset({ uploadId, name, options: {}, lock, rootPublicKey: publicKey, grant: sign({ to: "owner" }) });
  for (const grant of grants) await addGrant(sign(grant));
}
