import { z } from "zod";
import { fieldIdAt, fieldNamed, findByName } from "@/lib/data/field-names";
import { type ImportOptions, importOptionsSchema, type TablePreview } from "@/lib/data/table-preview";
import type { Column, Field } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { signedGrantSchema } from "@/lib/tokens/grant-terms";
import { acceptGrant } from "../access/accept-grant";
import { holdDataset } from "../access/dataset-record";
import { record } from "../journal/record";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace, isUniqueViolation } from "../platform/database";
import { publish } from "../platform/events";
import { requireSpace } from "../workspaces/storage";
import { isLive } from "./dataset-table";
import { dropUnlessPublished, loadTable } from "./load-table";
import { readUpload, rereadUpload } from "./read-upload";
import { uploadGone } from "./uploads";
import { withinSpace } from "./within-space";

export const newDatasetSchema = z.object({
  /** Also the dataset's id, from which its root key is derived. */
  uploadId: z.uuid(),
  name: z
    .string()
    .trim()
    .min(1, "Give the dataset a name.")
    .max(100, "A dataset's name can be at most 100 characters long.")
    .regex(/^\P{Cc}*$/u, "A dataset's name must be on one line."),
  options: importOptionsSchema,
  /** Field names. */
  lock: z.array(z.string().max(300)).max(1000),
  rootPublicKey: z.string().regex(/^[0-9a-f]{64}$/),
  /** The owner's own, for every field and row. */
  grant: signedGrantSchema,
});
export type NewDataset = z.infer<typeof newDatasetSchema>;

export async function previewUpload(
  uploadId: string,
  options: ImportOptions,
  signal?: AbortSignal,
): Promise<TablePreview> {
  return (await readUpload(uploadId, options, signal)).preview;
}

export function nameTaken(name: string): CarrelError {
  return new CarrelError("conflict", `There is a dataset named "${name}" already. Choose another name.`);
}

async function checkNameIsFree(db: Db, name: string): Promise<void> {
  if (findByName(await db.dataset.findMany({ select: { name: true } }), name)) throw nameTaken(name);
}

type FirstField = Field & { position: number };

export function firstFields(
  columns: Column[],
  { name, lock, grant }: Pick<NewDataset, "name" | "lock" | "grant">,
): FirstField[] {
  const { personId: ownerId } = currentMember();
  const locked = lock.map((field) => fieldNamed({ name, fields: columns }, field));
  const fields = columns.map((column, position) => {
    return { id: fieldIdAt(position), name: column.name, type: column.type, locked: locked.includes(column), position };
  });
  const { holderId, fieldIds, scope } = grant.terms;
  if (holderId !== ownerId || scope.length > 0 || !fields.every((field) => fieldIds.includes(field.id))) {
    throw new CarrelError("invalid_input", "The owner's own grant must hold every field and every row.");
  }
  return fields;
}

/** Makes the dataset, and uses up the upload whose id it takes. */
export async function publishDataset(
  db: Db,
  dataset: Pick<NewDataset, "name" | "rootPublicKey" | "grant"> & {
    id: string;
    fields: FirstField[];
    tableName: string;
  },
): Promise<void> {
  const { id, name, fields, tableName, rootPublicKey, grant } = dataset;
  const { personId: ownerId } = currentMember();
  if ((await db.upload.deleteMany({ where: { id } })).count === 0) throw uploadGone();
  await checkNameIsFree(db, name);
  await db.dataset.create({ data: { id, name, ownerId, rootPublicKey, tableName } });
  await db.field.createMany({ data: fields.map((field) => ({ ...field, datasetId: id })) });
  const lockedFieldIds = fields.filter((field) => field.locked).map((field) => field.id);
  record(db, {
    type: "dataset.added",
    datasetId: id,
    name,
    rootPublicKey,
    fields: fields.map((field) => field.name),
    lockedFieldIds,
    live: isLive(dataset),
  });
  await acceptGrant(db, await holdDataset(db, id), grant, "owner");
  await publish(db, { topic: "datasets" });
}

/** A failed import leaves no table behind, and keeps the upload for another try. */
export async function importDataset(
  { uploadId: id, name, options, lock, rootPublicKey, grant }: NewDataset,
  signal?: AbortSignal,
): Promise<{ id: string; rowCount: number; warnings: string[] }> {
  await inWorkspace((db) => checkNameIsFree(db, name));
  const table = await rereadUpload(id, options, signal);
  const { columns, rowCount, warnings } = table.preview;
  const fields = firstFields(columns, { name, lock, grant });

  const batches = await withinSpace(table.batches(), columns, { uploadId: id });
  const { tableName } = await loadTable(fields, batches, { signal });
  try {
    signal?.throwIfAborted();
    await inWorkspace(async (db) => {
      await publishDataset(db, { id, name, fields, tableName, rootPublicKey, grant });
      await requireSpace(db);
    });
  } catch (error) {
    await dropUnlessPublished(tableName);
    throw isUniqueViolation(error) ? nameTaken(name) : error;
  }
  return { id, rowCount, warnings };
}
