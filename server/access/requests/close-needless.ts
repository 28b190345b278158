import type { Db } from "../../platform/database";
import { reachOf } from "../allowances";
import type { DatasetRecord } from "../dataset-record";
import { liveGrants } from "../live-grants";
import { closeRequests } from "./close-requests";
import { openStatuses } from "./request-life";
import { holdAllAsked } from "./request-slice";

async function isAllowed(db: Db, modelId: string, datasetId: string): Promise<boolean> {
  const model = await db.model.findUnique({ where: { id: modelId } });
  return model !== null && (await reachOf(db, model))(datasetId) !== "none";
}

/**
 * Closes each open request whose asker has all of it by now, which wakes its runs. Call it last, holding the dataset,
 * wherever a grant or an allowance is stored: after closing the request that was approved, if there is one.
 */
export async function closeNeedlessRequests(db: Db, dataset: DatasetRecord): Promise<void> {
  const { id: datasetId } = dataset;
  const open = await db.accessRequest.findMany({ where: { datasetId, status: { in: [...openStatuses] } } });
  if (open.length === 0) return;
  const grants = await liveGrants(db, { datasetId, holderId: { in: open.map(({ askerId }) => askerId) } });
  const needless: string[] = [];
  for (const request of open) {
    const { id, askerId, modelId } = request;
    const held = grants.filter(({ holderId }) => holderId === askerId);
    if (holdAllAsked(held, request) && (modelId === null || (await isAllowed(db, modelId, datasetId))))
      needless.push(id);
  }
  if (needless.length > 0) await closeRequests(db, dataset, { id: { in: needless } }, "fulfilled");
}
