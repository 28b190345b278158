import { z } from "zod";
import { type UpdatePlan, type UpdateTarget, updateTargetSchema } from "@/lib/data/dataset-update";
import { fieldNamed } from "@/lib/data/field-names";
import type { ImportOptions, TablePreview } from "@/lib/data/table-preview";
import { CarrelError } from "@/lib/errors";
import { type DatasetRecord, loadDataset, requireOwner } from "../access/dataset-record";
import { inWorkspace } from "../platform/database";
import { requireSpace } from "../workspaces/storage";
import { checkColumns } from "./check-columns";
import { isLive } from "./dataset-table";
import { fitTypes } from "./fit-types";
import { newDatasetSchema } from "./import-dataset";
import { dropUnlessPublished, loadTable } from "./load-table";
import { planUpdate, type StandingGrant, standingGrants } from "./plan-update";
import { checkOwnGrant, datasetChanged, publishUpdate } from "./publish-update";
import { readUpload, rereadUpload } from "./read-upload";
import { withinSpace } from "./within-space";

export const datasetUpdateSchema = newDatasetSchema
  .pick({ uploadId: true, options: true, lock: true, grant: true })
  .extend({ ...updateTargetSchema.shape, version: z.int32() });

function loadOwn(datasetId: string): Promise<DatasetRecord & { grants: StandingGrant[] }> {
  return inWorkspace(async (db) => {
    const dataset = requireOwner(await loadDataset(db, datasetId));
    if (isLive(dataset)) {
      throw new CarrelError(
        "conflict",
        `"${dataset.name}" is live, so it takes no file. Change its rows in its own database.`,
      );
    }
    return { ...dataset, grants: await standingGrants(db, datasetId) };
  });
}

/** A file that does not fit the dataset is still shown, with the `problem`, so that its owner can correct the reading. */
export async function previewUpdate(
  { uploadId, options, datasetId, mode }: UpdateTarget & { uploadId: string; options: ImportOptions },
  signal?: AbortSignal,
): Promise<TablePreview & { update: { plan: UpdatePlan } | { problem: string } }> {
  const dataset = await loadOwn(datasetId);
  const alone = await readUpload(uploadId, options, signal);
  try {
    checkColumns(dataset, alone.findings.columns, mode);
    const { preview } = await fitTypes(alone, options, dataset, (fitted) => readUpload(uploadId, fitted, signal));
    return { ...preview, update: { plan: planUpdate(dataset, dataset.grants, preview.columns, mode) } };
  } catch (error) {
    if (!(error instanceof CarrelError && error.code === "invalid_input")) throw error;
    return { ...alone.preview, update: { problem: error.message } };
  }
}

/** Builds a whole new table and then switches to it, so readers see the old rows or the new, and a failure changes nothing. */
export async function updateDataset(
  { uploadId, options, datasetId, mode, version, lock, grant }: z.infer<typeof datasetUpdateSchema>,
  signal?: AbortSignal,
): Promise<{ id: string; rowCount: number; warnings: string[] }> {
  const dataset = await loadOwn(datasetId);
  if (dataset.version !== version) throw datasetChanged(dataset);
  const alone = await rereadUpload(uploadId, options, signal);
  checkColumns(dataset, alone.findings.columns, mode);
  const table = await fitTypes(alone, options, dataset, (fitted) => rereadUpload(uploadId, fitted, signal));
  const plan = planUpdate(dataset, dataset.grants, table.preview.columns, mode);
  const lockIds = lock.map((name) => fieldNamed({ name: dataset.name, fields: plan.fields }, name).id);
  checkOwnGrant(dataset, plan, grant);

  const filled = table.preview.columns.flatMap((_, at) => plan.fields.filter(({ column }) => column === at));
  const earlier = mode === "append" ? dataset : undefined;
  const batches = await withinSpace(table.batches(), filled, { uploadId, datasetId: earlier ? undefined : datasetId });
  const { tableName, rowCount } = await loadTable(plan.fields, batches, { filled, earlier, signal });
  try {
    signal?.throwIfAborted();
    await inWorkspace(async (db) => {
      await publishUpdate(db, { datasetId, mode, uploadId, plan, tableName, lockIds, grant });
      await requireSpace(db);
    });
  } catch (error) {
    await dropUnlessPublished(tableName);
    throw error;
  }
  return { id: datasetId, rowCount, warnings: table.preview.warnings };
}
