import { isDeepStrictEqual } from "node:util";
import { type Scope, scopeSchema, testsOnly } from "@/lib/data/scope";
import { CarrelError } from "@/lib/errors";
import type { SignedGrant } from "@/lib/tokens/grant-terms";
import { record } from "../journal/record";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import type { GrantOrigin, Prisma } from "../platform/generated/client";
import { type PersonView, withPerson } from "../workspaces/people";
import { acceptGrant } from "./accept-grant";
import { type DatasetRecord, holdOwnDataset, loadDataset } from "./dataset-record";
import { closeNeedlessRequests } from "./requests/close-needless";

export interface GrantView {
  id: string;
  holder: PersonView;
  /** Without those that were removed. */
  fieldIds: string[];
  scope: Scope;
  /** Its scope tests a removed field. */
  reachesNoRow: boolean;
  origin: GrantOrigin;
  expiresAt: string;
  expired: boolean;
}

function remaining({ removedFields }: DatasetRecord, fieldIds: string[]): string[] {
  return fieldIds.filter((fieldId) => !removedFields.some(({ id }) => id === fieldId));
}

/** A grant that the owner makes directly: the only kind that can hold a locked field (P4). */
export function addGrant(signed: SignedGrant, forEveryone = false): Promise<{ id: string }> {
  return inWorkspace(async (db) => {
    const dataset = await holdOwnDataset(db, signed.terms.datasetId);
    const id = await acceptGrant(db, dataset, signed, "direct", forEveryone);
    await closeNeedlessRequests(db, dataset);
    return { id };
  });
}

/** Replaces a grant with a later one on the same terms. It keeps its origin, so locking a field still ends it. */
export function renewGrant(grantId: string, signed: SignedGrant): Promise<{ id: string }> {
  return inWorkspace(async (db) => {
    const dataset = await holdOwnDataset(db, signed.terms.datasetId);
    const { holderId } = signed.terms;
    const old = await db.grant.findFirst({ where: { id: grantId, datasetId: dataset.id, holderId, revokedAt: null } });
    if (!old) throw new CarrelError("not_found", "That grant does not exist, or it was revoked.");
    const { fieldIds, scope } = signed.terms;
    if (!isDeepStrictEqual([new Set(fieldIds), scope], [new Set(remaining(dataset, old.fieldIds)), old.scope])) {
      throw new CarrelError("invalid_input", "A renewal must hold the same fields and rows as its grant.");
    }
    const id = await acceptGrant(db, dataset, signed, old.origin, old.forEveryone);
    await revokeGrants(db, { id: old.id }, "renewed");
    await closeNeedlessRequests(db, dataset);
    return { id };
  });
}

export function revokeGrant(grantId: string): Promise<void> {
  return inWorkspace(async (db) => {
    const grant = await db.grant.findUnique({ where: { id: grantId } });
    if (!grant) throw new CarrelError("not_found", "That grant does not exist.");
    await holdOwnDataset(db, grant.datasetId);
    if (grant.origin === "owner") throw new CarrelError("invalid_input", "The owner's own grant cannot be revoked.");
    await revokeGrants(db, { id: grantId }, "revoked");
  });
}

export async function revokeGrants(
  db: Db,
  where: Prisma.GrantWhereInput,
  cause: "revoked" | "renewed" | "locked",
): Promise<void> {
  const revoked = await db.grant.updateManyAndReturn({
    where: { ...where, revokedAt: null },
    data: { revokedAt: new Date() },
  });
  for (const { id, datasetId, holderId } of revoked) {
    record(db, { type: "grant.revoked", grantId: id, datasetId, holderId, cause });
    await publish(db, { topic: "grants", personIds: [holderId, currentMember().personId] });
  }
}

/** The owner sees every grant that is not revoked. Anyone else sees their own, since scopes hold values. */
export function listGrants(datasetId: string): Promise<GrantView[]> {
  return inWorkspace(async (db) => {
    const { personId } = currentMember();
    const dataset = await loadDataset(db, datasetId);
    const grants = await db.grant.findMany({
      where: { datasetId, revokedAt: null, ...(dataset.owner.id !== personId && { holderId: personId }) },
      include: { holder: withPerson },
      orderBy: { createdAt: "asc" },
    });
    return grants.map(({ id, holder, fieldIds, scope, origin, expiresAt }) => ({
      id,
      holder: holder.person,
      fieldIds: remaining(dataset, fieldIds),
      scope: scopeSchema.parse(scope),
      reachesNoRow: !testsOnly(scopeSchema.parse(scope), dataset.fields),
      origin,
      expiresAt: expiresAt.toISOString(),
      expired: expiresAt <= new Date(),
    }));
  });
}
