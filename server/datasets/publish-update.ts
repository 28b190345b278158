import { isDeepStrictEqual } from "node:util";
import type { UpdatePlan, UpdateTarget } from "@/lib/data/dataset-update";
import { CarrelError } from "@/lib/errors";
import type { SignedGrant } from "@/lib/tokens/grant-terms";
import { acceptGrant } from "../access/accept-grant";
import { type DatasetRecord, holdOwnDataset, loadDataset } from "../access/dataset-record";
import { storeLock } from "../access/locks";
import { closeRequests } from "../access/requests/close-requests";
import { revokeGrants } from "../access/revocation";
import { record } from "../journal/record";
import type { Db } from "../platform/database";
import { publish } from "../platform/events";
import { grantAgainstWidening } from "./fit-types";
import { retireTable } from "./load-table";
import { standingGrants } from "./plan-update";
import { uploadGone } from "./uploads";

interface FieldChange {
  type: `dataset.${string}`;
  plan: UpdatePlan;
  lockIds: string[];
  grant: SignedGrant;
}

interface LoadedUpdate extends UpdateTarget, Omit<FieldChange, "type"> {
  uploadId: string;
  tableName: string;
}

export function checkOwnGrant(dataset: DatasetRecord, plan: UpdatePlan, grant: SignedGrant): void {
  const { holderId, fieldIds, scope } = grant.terms;
  const wanted = [dataset.owner.id, new Set(plan.fields.map(({ id }) => id)), []];
  if (!isDeepStrictEqual([holderId, new Set(fieldIds), scope], wanted)) {
    throw new CarrelError("invalid_input", "The owner's own grant must hold every field and every row.");
  }
}

export function datasetChanged({ name }: DatasetRecord): CarrelError {
  return new CarrelError("conflict", `"${name}" has changed since this preview. Look at it again.`);
}

/** Leaves the locks of the fields that stay as they are now, which may be newer than the plan. */
async function storeFields(db: Db, datasetId: string, { fields, removed, version }: UpdatePlan): Promise<void> {
  const placed = fields.map(({ id, name, type }, position) => ({ id, name, type, position }));
  await db.field.createMany({
    data: placed.map((field) => ({ ...field, datasetId, locked: false })),
    skipDuplicates: true,
  });
  await db.$executeRaw`
    UPDATE "Field" SET type = placed.type, position = placed.position
    FROM json_to_recordset(${JSON.stringify(placed)}::json) AS placed(id text, type "FieldType", position int)
    WHERE "datasetId" = ${datasetId} AND "Field".id = placed.id`;
  await db.field.updateMany({ where: { datasetId, id: { in: removed.map(({ id }) => id) } }, data: { removed: true } });
  await db.field.updateMany({ where: { datasetId }, data: { version: version + 1 } });
}

/** An earlier grant of the owner's that holds a removed field stays, and keeps that field's answers open to them. */
async function renewOwnGrant(db: Db, dataset: DatasetRecord, grant: SignedGrant): Promise<void> {
  const id = await acceptGrant(db, dataset, grant, "owner");
  const holdsRemoved = { fieldIds: { hasSome: dataset.removedFields.map((field) => field.id) } };
  await revokeGrants(db, { datasetId: dataset.id, origin: "owner", id: { not: id }, NOT: holdsRemoved }, "renewed");
}

/** Gives the held dataset its new fields, unless it has changed in a way that the plan did not foresee. */
export async function publishFields(
  db: Db,
  before: DatasetRecord,
  { type, plan, lockIds, grant }: FieldChange,
): Promise<void> {
  const datasetId = before.id;
  const widened = before.fields.filter(({ id }) =>
    plan.fields.some((each) => each.id === id && each.change === "widened"),
  );
  const grants = await standingGrants(db, datasetId);
  if (before.version !== plan.version || widened.some((field) => grantAgainstWidening(field, grants))) {
    throw datasetChanged(before);
  }

  await db.dataset.update({ where: { id: datasetId }, data: { version: plan.version + 1 } });
  await storeFields(db, datasetId, plan);
  const added = plan.fields.filter(({ change }) => change === "new");
  const removedFieldIds = plan.removed.map(({ id }) => id);
  record(db, {
    type,
    datasetId,
    version: plan.version + 1,
    addedFields: added.map(({ name }) => name),
    addedFieldIds: added.map(({ id }) => id),
    widenedFieldIds: widened.map(({ id }) => id),
    removedFieldIds,
  });

  const dataset = await loadDataset(db, datasetId);
  await renewOwnGrant(db, dataset, grant);
  for (const fieldId of new Set(lockIds)) await storeLock(db, dataset, fieldId, true);
  const naming = { fieldIds: { hasSome: removedFieldIds } };
  await closeRequests(db, dataset, naming, "denied", "A field that it named has been removed.");
  for (const { id: field } of widened.filter(({ type }) => type === "date")) {
    const testing = { scope: { array_contains: [{ field }] } };
    await closeRequests(db, dataset, testing, "denied", "A field that its scope tested now holds times, not dates.");
  }
  await publish(db, { topic: "datasets" });
}

/** Switches the dataset to its new table and fields. */
export async function publishUpdate(db: Db, update: LoadedUpdate): Promise<void> {
  const { datasetId, mode, uploadId, tableName, ...change } = update;
  const before = await holdOwnDataset(db, datasetId);
  await publishFields(db, before, { ...change, type: mode === "append" ? "dataset.appended" : "dataset.replaced" });
  if ((await db.upload.deleteMany({ where: { id: uploadId } })).count === 0) throw uploadGone();
  await db.dataset.update({ where: { id: datasetId }, data: { tableName } });
  await retireTable(db, before.tableName);
}
