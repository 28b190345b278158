import { type Scope, scopeWithin } from "@/lib/data/scope";
import { expiryWithin } from "@/lib/tokens/grant-terms";
import type { Db } from "../platform/database";
import type { Envelope } from "../platform/generated/client";
import { refuseLocked } from "./accept-grant";
import { attenuate } from "./attenuate";
import type { DatasetRecord } from "./dataset-record";
import { termsOfEnvelope } from "./envelopes";
import { isLive } from "./live-grants";
import { storeGrant } from "./store-grant";

interface Asked {
  askerId: string;
  /** With those that the scope tests. */
  fieldIds: string[];
  scope: Scope;
}

/** The live envelopes that let the asker have all of this, for some time. The one that ends last comes first. */
async function envelopesAround(db: Db, datasetId: string, { askerId, fieldIds, scope }: Asked): Promise<Envelope[]> {
  const envelopes = await db.envelope.findMany({
    where: { datasetId, holderIds: { has: askerId }, fieldIds: { hasEvery: fieldIds }, ...isLive() },
    orderBy: [{ expiresAt: "desc" }, { createdAt: "asc" }],
  });
  return envelopes.filter((envelope) => scopeWithin(scope, termsOfEnvelope(envelope).scope));
}

/** For how long an envelope would give the asker all of this. Zero when none would. */
export async function longestFromEnvelope(db: Db, datasetId: string, asked: Asked): Promise<number> {
  return Math.max(0, ...(await envelopesAround(db, datasetId, asked)).map(({ maxTtlSeconds }) => maxTtlSeconds));
}

/** Gives exactly what is asked for, if it lies inside an envelope. Says whether it did. The caller holds the dataset. */
export async function grantFromEnvelope(
  db: Db,
  dataset: DatasetRecord,
  asked: Asked & { id: string; ttlSeconds: number },
): Promise<boolean> {
  const { askerId: holderId, fieldIds, scope, ttlSeconds } = asked;
  refuseLocked(dataset, fieldIds);
  const envelope = (await envelopesAround(db, dataset.id, asked)).find(
    ({ maxTtlSeconds }) => ttlSeconds <= maxTtlSeconds,
  );
  if (!envelope) return false;
  const expiresAt = expiryWithin(ttlSeconds, envelope.expiresAt.toISOString());
  const terms = { workspaceId: envelope.workspaceId, datasetId: dataset.id, holderId, fieldIds, scope, expiresAt };
  await storeGrant(db, dataset, {
    ...attenuate(envelope.token, dataset, terms),
    ...{ holderId, fieldIds, scope, expiresAt: new Date(expiresAt) },
    origin: "envelope",
    envelopeId: envelope.id,
    requestId: asked.id,
  });
  return true;
}
