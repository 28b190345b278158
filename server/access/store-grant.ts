import { type Scope, testedFields } from "@/lib/data/scope";
import { record } from "../journal/record";
import type { Db } from "../platform/database";
import { publish } from "../platform/events";
import type { Grant } from "../platform/generated/client";
import type { DatasetRecord } from "./dataset-record";

export type NewGrant = Pick<Grant, "holderId" | "fieldIds" | "origin" | "token" | "revocationId" | "expiresAt"> &
  Partial<Pick<Grant, "forEveryone" | "passToIds" | "parentId" | "envelopeId" | "requestId">> & { scope: Scope };

/** Every grant is stored here, once its token is known to say its terms. The caller holds the dataset. */
export async function storeGrant(db: Db, dataset: DatasetRecord, grant: NewGrant): Promise<string> {
  const { id: datasetId, keyVersion, owner } = dataset;
  const { id, parent } = await db.grant.create({
    data: { ...grant, datasetId, keyVersion },
    select: { id: true, parent: { select: { holderId: true } } },
  });
  const { holderId, origin, fieldIds, passToIds, parentId, envelopeId } = grant;
  record(db, {
    type: "grant.added",
    grantId: id,
    datasetId,
    holderId,
    origin,
    fieldIds,
    scopeFieldIds: testedFields(grant.scope),
    expiresAt: grant.expiresAt.toISOString(),
    passToIds,
    parentId,
    envelopeId,
  });
  await publish(db, { topic: "grants", personIds: [holderId, owner.id, parent?.holderId ?? owner.id] });
  return id;
}
