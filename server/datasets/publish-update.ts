import type { UpdatePlan, UpdateTarget } from "@/lib/data/dataset-update";
import { CarrelError } from "@/lib/errors";
import type { SignedGrant } from "@/lib/tokens/grant-terms";
import { acceptGrant } from "../access/accept-grant";
import { type DatasetRecord, holdOwnDataset, loadDataset } from "../access/dataset-record";
import { revokeGrants } from "../access/grants";
import { storeLock } from "../access/locks";
import { closeRequests } from "../access/requests/close-requests";
import { record } from "../journal/record";
import type { Db } from "../platform/database";
import { publish } from "../platform/events";
import { grantAgainstWidening } from "./fit-types";
import { retireTable } from "./load-table";
import { standingGrants } from "./plan-update";
import { uploadGone } from "./uploads";

interface LoadedUpdate extends UpdateTarget {
  uploadId: string;
  plan: UpdatePlan;
  tableName: string;
  lockIds: string[];
  grant: SignedGrant;
}

export function datasetChanged({ name }: DatasetRecord): CarrelError {
  return new CarrelError("conflict", `"${name}" has changed since this file was previewed. Look at it again.`);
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

/** Switches the dataset to its new table and fields, unless it has changed in a way that the plan did not foresee. */
export async function publishUpdate(db: Db, update: LoadedUpdate): Promise<void> {
  const { datasetId, mode, uploadId, plan, tableName, lockIds, grant } = update;
  const before = await holdOwnDataset(db, datasetId);
  const widened = before.fields.filter(({ id }) =>
    plan.fields.some((each) => each.id === id && each.change === "widened"),
  );
  const grants = await standingGrants(db, datasetId);
  if (before.version !== plan.version || widened.some((field) => grantAgainstWidening(field, grants))) {
    throw datasetChanged(before);
  }
  if ((await db.upload.deleteMany({ where: { id: uploadId } })).count === 0) throw uploadGone();

  await db.dataset.update({ where: { id: datasetId }, data: { tableName, version: plan.version + 1 } });
  await storeFields(db, datasetId, plan);
  await retireTable(db, before.tableName);
  const added = plan.fields.filter(({ change }) => change === "new");
  const removedFieldIds = plan.removed.map(({ id }) => id);
  record(db, {
    type: mode === "append" ? "dataset.appended" : "dataset.replaced",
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
