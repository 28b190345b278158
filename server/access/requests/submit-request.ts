import { scopeSchema } from "@/lib/data/scope";
import type { Db } from "../../platform/database";
import { publish } from "../../platform/events";
import type { AccessRequest } from "../../platform/generated/client";
import type { DatasetRecord } from "../dataset-record";
import { grantFromEnvelope } from "../grant-from-envelope";
import { closeNeedlessRequests } from "./close-needless";
import { closeRequests } from "./close-requests";
import { placeRequest } from "./join-requests";

/**
 * Every request passes here once, as it becomes pending: raised as such, or sent as a draft. An envelope approves it, or
 * it goes before the owner. The caller holds the dataset.
 */
export async function submitRequest(db: Db, dataset: DatasetRecord, request: AccessRequest): Promise<void> {
  const { id, askerId, needsGrant, modelId } = request;
  await publish(db, { topic: "requests", personIds: [askerId, dataset.owner.id] });
  // Only the owner can allow a model.
  const asksOnlyForGrant = needsGrant && modelId === null;
  if (
    asksOnlyForGrant &&
    (await grantFromEnvelope(db, dataset, { ...request, scope: scopeSchema.parse(request.scope) }))
  ) {
    await closeRequests(db, dataset, { id }, "approved", "It lay inside an envelope, so nobody had to decide.");
    await closeNeedlessRequests(db, dataset);
  } else {
    await placeRequest(db, dataset, id);
  }
}
