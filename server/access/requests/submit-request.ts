import type { Db } from "../../platform/database";
import { publish } from "../../platform/events";
import type { AccessRequest } from "../../platform/generated/client";
import type { DatasetRecord } from "../dataset-record";
import { placeRequest } from "./join-requests";

/** Every request passes here once, as it becomes pending: raised as such, or sent as a draft. The caller holds the dataset. */
export async function submitRequest(db: Db, dataset: DatasetRecord, request: AccessRequest): Promise<void> {
  await publish(db, { topic: "requests", personIds: [request.askerId, dataset.owner.id] });
  await placeRequest(db, dataset, request.id);
}
