import { record } from "../journal/record";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import { type DatasetRecord, fieldsWithIds, holdOwnDataset } from "./dataset-record";
import { takeFieldFromEnvelopes } from "./envelopes";
import { closeRequests } from "./requests/close-requests";
import { revokeGrants } from "./revocation";

/**
 * Locking also ends each grant of the field that the owner did not make directly and each open request for it, and takes
 * it out of every envelope (P4). The caller holds the dataset.
 */
export async function storeLock(db: Db, dataset: DatasetRecord, fieldId: string, locked: boolean): Promise<void> {
  const { id: datasetId } = dataset;
  const [field] = fieldsWithIds(dataset, [fieldId]);
  if (field?.locked === locked) return;
  await db.field.update({ where: { datasetId_id: { datasetId, id: fieldId } }, data: { locked } });
  record(db, { type: locked ? "field.locked" : "field.unlocked", datasetId, fieldId });
  if (locked) {
    const naming = { datasetId, fieldIds: { has: fieldId } };
    await revokeGrants(db, { ...naming, origin: { notIn: ["owner", "direct"] } }, "locked");
    await takeFieldFromEnvelopes(db, dataset, fieldId);
    await closeRequests(db, dataset, naming, "denied", "A field that it named has been locked.");
  }
  await publish(db, { topic: "datasets" });
}

export function setLock(datasetId: string, fieldId: string, locked: boolean): Promise<void> {
  return inWorkspace(async (db) => storeLock(db, await holdOwnDataset(db, datasetId), fieldId, locked));
}
