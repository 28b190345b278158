import { type UpdateTarget } from "@/lib/data/dataset-update";
import { fieldIdAt, fieldNamed, findByName, listNames } from "@/lib/data/field-names";
import type { ImportOptions } from "@/lib/data/table-preview";
import { CarrelError } from "@/lib/errors";
import { deriveRootKey } from "@/lib/owner-key/seed";
import { expiryAfter, OWNER_GRANT_SECONDS, type SignedGrant } from "@/lib/tokens/grant-terms";
import { signGrant } from "@/lib/tokens/sign-grant";
import { biscuit } from "@/server/platform/biscuit";
import type { Api } from "./client";
import { datasetNamed } from "./look-up";
import { printResult } from "./output";
import { unlockOrCreateSeed } from "./owner-key";
import { signUpdate } from "./sign-update";
import { withUpload } from "./with-upload";

export interface FileImport {
  file: string;
  options: ImportOptions;
  /** Field names. */
  lock: string[];
}

export async function checkNameIsFree(api: Api, name: string, remedy = "Choose another name."): Promise<void> {
  if (!findByName(await api.datasets.list.query(), name.trim())) return;
  throw new CarrelError("conflict", `There is a dataset named "${name}" already. ${remedy}`);
}

/** Makes a new dataset's root key, and signs its owner's own grant. */
export async function signFirstGrant(
  api: Api,
  datasetId: string,
  fieldIds: string[],
): Promise<{ rootPublicKey: string; grant: SignedGrant }> {
  const { workspace, me } = await api.workspaces.current.query();
  const { secretKey, publicKey: rootPublicKey } = deriveRootKey(await unlockOrCreateSeed(api), datasetId, 1);
  const grant = signGrant(biscuit(), secretKey, {
    workspaceId: workspace.id,
    datasetId,
    holderId: me.id,
    fieldIds,
    scope: [],
    expiresAt: expiryAfter(OWNER_GRANT_SECONDS),
  });
  return { rootPublicKey, grant };
}

export async function addDataset(api: Api, name: string, { file, options, lock }: FileImport): Promise<void> {
  await checkNameIsFree(api, name, "Choose another name, or use `carrel dataset replace`.");
  await withUpload(api, file, async ({ uploadId, follow }) => {
    const { columns } = await follow("Reading", api.datasets.preview.mutate({ uploadId, options }));
    const locked = lock.map((field) => fieldNamed({ name, fields: columns }, field));
    const signed = await signFirstGrant(
      api,
      uploadId,
      columns.map((_, at) => fieldIdAt(at)),
    );
    const input = { uploadId, name, options, lock, ...signed };
    const added = await follow("Importing", api.datasets.create.mutate(input));
    const summary = `Added "${name}". Rows: ${added.rowCount}. Locked: ${listNames(locked) || "no field"}.`;
    printResult(added, [summary, ...added.warnings].join("\n"));
  });
}

export async function updateDataset(
  api: Api,
  name: string,
  mode: UpdateTarget["mode"],
  { file, options, lock }: FileImport,
): Promise<void> {
  const dataset = await datasetNamed(api, name);
  if (!dataset.isMine) {
    throw new CarrelError("forbidden", `Only ${dataset.owner.name}, who owns "${dataset.name}", can do that.`);
  }
  await withUpload(api, file, async ({ uploadId, follow }) => {
    const reading = { uploadId, options, datasetId: dataset.id, mode };
    const { update } = await follow("Reading", api.datasets.previewUpdate.mutate(reading));
    if ("problem" in update) throw new CarrelError("invalid_input", update.problem);
    const { plan } = update;
    const { fields, grant } = await signUpdate(api, dataset, plan, lock);
    const input = { ...reading, version: plan.version, lock, grant };
    const updated = await follow("Importing", api.datasets.update.mutate(input));
    const added = fields.filter(({ change }) => change === "new").map((field) => field.name);
    printResult(
      { ...updated, added, removed: plan.removed.map((field) => field.name) },
      [`Updated "${dataset.name}". Rows: ${updated.rowCount}.`, ...updated.warnings].join("\n"),
    );
  });
}
