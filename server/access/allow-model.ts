import { inWorkspace } from "../platform/database";
import { type AllowanceChoice, storeAllowance } from "./allowances";
import { holdOwnDataset } from "./dataset-record";
import { closeNeedlessRequests } from "./requests/close-needless";

export function allowModel(datasetId: string, choice: AllowanceChoice): Promise<void> {
  return inWorkspace(async (db) => {
    const dataset = await holdOwnDataset(db, datasetId);
    await storeAllowance(db, datasetId, choice);
    await closeNeedlessRequests(db, dataset);
  });
}
