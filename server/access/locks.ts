import { record } from "../journal/record";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import { type DatasetRecord, fieldsWithIds, holdOwnDataset } from "./dataset-record";
import { revokeGrants } from "./grants";
import { closeRequests } from "./requests/close-requests";

/** Locking also ends each grant of the field that came from a request, and each open request for it (P4). The caller holds the dataset. */
export async function storeLock(db: Db, dataset: DatasetRecord, fieldId: string, locked: boolean): Promise<void> {
  const { id: datasetId } = dataset;
  const [field] = fieldsWithIds(dataset, [fieldId]);
  if (field?.locked === locked) return;
  await db.field.update({ where: { datasetId_id: { datasetId, id: fieldId } }, data: { locked } });
  record(db, { type: locked ? "field.locked" : "field.unlocked", datasetId, fieldId });
  if (locked) {
    const naming = { datasetId, fieldIds: { has: fieldId } };
    await revokeGrants(db, { ...naming, origin: "request" }, "locked");
    await closeRequests(db, dataset, naming, "denied", "A field that it named has been locked.");
  }
  await publish(db, { topic: "datasets" });
}

export function setLock(datasetId: string, fieldId: string, locked: boolean): Promise<void> {
  return inWorkspace(async (db) => storeLock(db, await holdOwnDataset(db, datasetId), fieldId, locked));
}
