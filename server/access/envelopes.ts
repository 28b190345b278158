import { isDeepStrictEqual } from "node:util";
import { type Scope, scopeSchema, testsOnly } from "@/lib/data/scope";
import { CarrelError } from "@/lib/errors";
import type { EnvelopeTerms, SignedEnvelope } from "@/lib/tokens/grant-terms";
import { record } from "../journal/record";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import type { Envelope } from "../platform/generated/client";
import { refuseLocked } from "./accept-grant";
import { attenuateAgain } from "./attenuate";
import { checkNewToken, checkTerms } from "./check-terms";
import { type DatasetRecord, holdOwnDataset, loadDataset, remainingFields } from "./dataset-record";
import { isLive } from "./live-grants";
import { refuseReplaced, revokeEnvelopes } from "./revocation";

export function termsOfEnvelope(envelope: Envelope): EnvelopeTerms {
  const { workspaceId, datasetId, holderIds, fieldIds, maxTtlSeconds } = envelope;
  const [scope, expiresAt] = [scopeSchema.parse(envelope.scope), envelope.expiresAt.toISOString()];
  return { workspaceId, datasetId, holderIds, fieldIds, scope, maxTtlSeconds, expiresAt };
}

async function storeEnvelope(
  db: Db,
  dataset: DatasetRecord,
  signed: SignedEnvelope,
  forEveryone: boolean,
): Promise<string> {
  const { datasetId, holderIds, scope, maxTtlSeconds, expiresAt } = signed.terms;
  const fieldIds = await checkTerms(db, dataset, signed.terms);
  refuseLocked(dataset, fieldIds, "put in an envelope");
  const revocationId = await checkNewToken(db, dataset, signed);
  const terms = { datasetId, holderIds, fieldIds, maxTtlSeconds, expiresAt };
  const { id } = await db.envelope.create({
    data: { ...terms, scope, forEveryone, token: signed.token, revocationId },
  });
  record(db, { type: "envelope.added", envelopeId: id, ...terms, scopeFieldIds: scope.map(({ field }) => field) });
  await publish(db, { topic: "datasets" });
  return id;
}

/** No envelope can hold or test a locked field (P4). */
export function addEnvelope(signed: SignedEnvelope, forEveryone: boolean): Promise<{ id: string }> {
  return inWorkspace(async (db) => {
    const dataset = await holdOwnDataset(db, signed.terms.datasetId);
    return { id: await storeEnvelope(db, dataset, signed, forEveryone) };
  });
}

/** Replaces an envelope with one on the same fields and rows, for more people or more time. Its grants stay. */
export function extendEnvelope(envelopeId: string, signed: SignedEnvelope): Promise<{ id: string }> {
  return inWorkspace(async (db) => {
    const { terms } = signed;
    const dataset = await holdOwnDataset(db, terms.datasetId);
    const old = await db.envelope.findFirst({ where: { id: envelopeId, datasetId: dataset.id, revokedAt: null } });
    if (!old) throw new CarrelError("not_found", "That envelope does not exist, or it was revoked.");
    const before = [new Set(remainingFields(dataset, old.fieldIds)), old.scope];
    const isWider =
      old.holderIds.every((id) => terms.holderIds.includes(id)) && old.expiresAt <= new Date(terms.expiresAt);
    if (!isWider || !isDeepStrictEqual([new Set(terms.fieldIds), terms.scope], before)) {
      throw new CarrelError("invalid_input", "An envelope can be extended only to more people or a later end.");
    }
    const id = await storeEnvelope(db, dataset, signed, old.forEveryone);
    await db.grant.updateMany({ where: { envelopeId }, data: { envelopeId: id } });
    await attenuateAgain(db, dataset, { envelopeId: id }, signed);
    await revokeEnvelopes(db, { id: envelopeId }, "renewed");
    return { id };
  });
}

export function revokeEnvelope(envelopeId: string): Promise<void> {
  return inWorkspace(async (db) => {
    const envelope = await db.envelope.findUnique({ where: { id: envelopeId } });
    if (!envelope) throw new CarrelError("not_found", "That envelope does not exist.");
    const dataset = await holdOwnDataset(db, envelope.datasetId);
    if ((await db.envelope.count({ where: { id: envelopeId, revokedAt: null } })) === 0) {
      const where = {
        datasetId: dataset.id,
        holderIds: { hasSome: envelope.holderIds },
        createdAt: { gt: envelope.createdAt },
      };
      refuseReplaced("envelope", dataset, envelope, await db.envelope.findMany({ where: { ...where, ...isLive() } }));
    }
    await revokeEnvelopes(db, { id: envelopeId }, "revoked");
  });
}

/** For good: unlocking the field does not put it back. An envelope that tests it, or holds nothing else, ends. */
export async function takeFieldFromEnvelopes(db: Db, { id: datasetId }: DatasetRecord, fieldId: string): Promise<void> {
  const spent = [{ fieldIds: { equals: [fieldId] } }, { scope: { array_contains: [{ field: fieldId }] } }];
  await revokeEnvelopes(db, { datasetId, OR: spent }, "locked");
  await db.$executeRaw`
    UPDATE "Envelope" SET "fieldIds" = array_remove("fieldIds", ${fieldId})
    WHERE "datasetId" = ${datasetId} AND "revokedAt" IS NULL`;
}

export interface EnvelopeView {
  id: string;
  /** For anyone but the owner, only themselves. */
  holderIds: string[];
  /** Without those that were removed. */
  fieldIds: string[];
  scope: Scope;
  /** Its scope tests a removed field. */
  reachesNoRow: boolean;
  maxTtlSeconds: number;
  forEveryone: boolean;
  expiresAt: string;
  expired: boolean;
}

export function viewEnvelope(dataset: DatasetRecord, envelope: Envelope, readerId: string): EnvelopeView {
  const { holderIds, fieldIds, scope, maxTtlSeconds, expiresAt } = termsOfEnvelope(envelope);
  return {
    id: envelope.id,
    holderIds: dataset.owner.id === readerId ? holderIds : [readerId],
    fieldIds: remainingFields(dataset, fieldIds),
    scope,
    reachesNoRow: !testsOnly(scope, dataset.fields),
    maxTtlSeconds,
    forEveryone: envelope.forEveryone,
    expiresAt,
    expired: envelope.expiresAt <= new Date(),
  };
}

/** The owner sees every envelope that is not revoked. Anyone else sees the live ones that name them. */
export function listEnvelopes(datasetId: string): Promise<EnvelopeView[]> {
  return inWorkspace(async (db) => {
    const { personId } = currentMember();
    const dataset = await loadDataset(db, datasetId);
    const isOwner = dataset.owner.id === personId;
    const envelopes = await db.envelope.findMany({
      where: { datasetId, ...(isOwner ? { revokedAt: null } : { holderIds: { has: personId }, ...isLive() }) },
      orderBy: { createdAt: "asc" },
    });
    return envelopes.map((envelope) => viewEnvelope(dataset, envelope, personId));
  });
}
