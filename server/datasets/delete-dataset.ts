import { type DatasetRecord, holdOwnDataset } from "../access/dataset-record";
import { closeRequests } from "../access/requests/close-requests";
import { record } from "../journal/record";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import { isLive } from "./dataset-table";
import { dropTable } from "./table-parts";

/** Its grants go with it, so whatever was derived from it stays sealed for everyone. */
export async function dropDataset(db: Db, dataset: DatasetRecord): Promise<void> {
  const { id: datasetId } = dataset;
  await closeRequests(db, dataset, {}, "withdrawn");
  await db.dataset.delete({ where: { id: datasetId } });
  if (!isLive(dataset)) await dropTable(db, dataset.tableName);
  record(db, { type: "dataset.deleted", datasetId });
  await publish(db, { topic: "datasets" });
}

export function deleteDataset(datasetId: string): Promise<void> {
  return inWorkspace(async (db) => dropDataset(db, await holdOwnDataset(db, datasetId)));
}
