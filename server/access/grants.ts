import { isDeepStrictEqual } from "node:util";
import { CarrelError } from "@/lib/errors";
import type { SignedGrant } from "@/lib/tokens/grant-terms";
import { currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { acceptGrant } from "./accept-grant";
import { attenuateAgain } from "./attenuate";
import { holdDataset, holdOwnDataset, remainingFields, requireOwner } from "./dataset-record";
import { isLive } from "./live-grants";
import { closeNeedlessRequests } from "./requests/close-needless";
import { refuseReplaced, revokeGrants } from "./revocation";

/** A grant that the owner makes directly: the only kind that can hold a locked field (P4). */
export function addGrant(signed: SignedGrant, forEveryone = false): Promise<{ id: string }> {
  return inWorkspace(async (db) => {
    const dataset = await holdOwnDataset(db, signed.terms.datasetId);
    const id = await acceptGrant(db, dataset, signed, "direct", { forEveryone });
    await closeNeedlessRequests(db, dataset);
    return { id };
  });
}

/**
 * Replaces a grant with a later one on the same terms. One that the owner did not make directly stays one that locking
 * a field ends. What was passed on from it stays too, until its own end.
 */
export function renewGrant(grantId: string, signed: SignedGrant): Promise<{ id: string }> {
  return inWorkspace(async (db) => {
    const dataset = await holdOwnDataset(db, signed.terms.datasetId);
    const { holderId, fieldIds, scope, passToIds = [] } = signed.terms;
    const old = await db.grant.findFirst({ where: { id: grantId, datasetId: dataset.id, holderId, revokedAt: null } });
    if (!old) throw new CarrelError("not_found", "That grant does not exist, or it was revoked.");
    if (old.origin === "passed") {
      throw new CarrelError("invalid_input", "A grant that was passed on cannot be renewed. Grant it directly.");
    }
    const before = [new Set(remainingFields(dataset, old.fieldIds)), old.scope, new Set(old.passToIds)];
    if (!isDeepStrictEqual([new Set(fieldIds), scope, new Set(passToIds)], before)) {
      throw new CarrelError(
        "invalid_input",
        "A renewal must hold the same fields and rows as its grant, for the same people.",
      );
    }
    const id = await acceptGrant(db, dataset, signed, old.origin === "envelope" ? "request" : old.origin, {
      forEveryone: old.forEveryone,
      requestId: old.requestId,
    });
    const inside = { parentId: old.id, expiresAt: { lte: new Date(signed.terms.expiresAt) } };
    await db.grant.updateMany({ where: inside, data: { parentId: id } });
    await attenuateAgain(db, dataset, { parentId: id }, signed);
    await revokeGrants(db, { id: old.id }, "renewed");
    await closeNeedlessRequests(db, dataset);
    return { id };
  });
}

/** By the dataset's owner, or by the person who passed the grant on. */
export function revokeGrant(grantId: string): Promise<void> {
  return inWorkspace(async (db) => {
    const grant = await db.grant.findUnique({ where: { id: grantId }, include: { parent: true } });
    if (!grant) throw new CarrelError("not_found", "That grant does not exist.");
    const dataset = await holdDataset(db, grant.datasetId);
    if (grant.parent?.holderId !== currentMember().personId) requireOwner(dataset);
    if (grant.origin === "owner") throw new CarrelError("invalid_input", "The owner's own grant cannot be revoked.");
    const isOpen = (await db.grant.count({ where: { id: grantId, revokedAt: null } })) > 0;
    if (!isOpen && grant.origin !== "passed") {
      const where = { datasetId: dataset.id, holderId: grant.holderId, createdAt: { gt: grant.createdAt } };
      refuseReplaced("grant", dataset, grant, await db.grant.findMany({ where: { ...where, ...isLive() } }));
    }
    await revokeGrants(db, { id: grantId }, "revoked");
  });
}
