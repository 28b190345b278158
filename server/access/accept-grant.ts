import { isDeepStrictEqual } from "node:util";
import { listNames } from "@/lib/data/field-names";
import { testedFields } from "@/lib/data/scope";
import { checkScope } from "@/lib/data/scope-text";
import { CarrelError } from "@/lib/errors";
import type { SignedGrant } from "@/lib/tokens/grant-terms";
import { verifyGrant } from "@/lib/tokens/verify-grant";
import { record } from "../journal/record";
import { currentWorkspaceId } from "../platform/actor";
import { biscuit } from "../platform/biscuit";
import type { Db } from "../platform/database";
import { publish } from "../platform/events";
import type { GrantOrigin } from "../platform/generated/client";
import { requireMember } from "../workspaces/people";
import { type DatasetRecord, fieldsWithIds } from "./dataset-record";

export function refuseLocked(dataset: DatasetRecord, fieldIds: readonly string[]): void {
  const locked = fieldsWithIds(dataset, fieldIds).filter((field) => field.locked);
  if (locked.length === 0) return;
  throw new CarrelError(
    "field_locked",
    `${listNames(locked)} in "${dataset.name}" ${locked.length === 1 ? "is" : "are"} locked and cannot be requested. ` +
      `Only ${dataset.owner.name} can grant a locked field, directly.`,
  );
}

/** Stores a grant that the dataset's root key signed (P2). The caller holds the dataset. */
export async function acceptGrant(
  db: Db,
  dataset: DatasetRecord,
  signed: SignedGrant,
  origin: GrantOrigin,
  forEveryone = false,
): Promise<string> {
  const { workspaceId, datasetId, holderId, scope } = signed.terms;
  const expiresAt = new Date(signed.terms.expiresAt);
  const fieldIds = fieldsWithIds(dataset, signed.terms.fieldIds).map(({ id }) => id);
  if (workspaceId !== currentWorkspaceId() || datasetId !== dataset.id) {
    throw new CarrelError("invalid_token", "That grant was signed for another dataset.");
  }
  if (expiresAt <= new Date())
    throw new CarrelError("invalid_input", "That grant has already expired. Check this device's clock.");
  if (!isDeepStrictEqual(checkScope(scope, dataset.fields), scope)) {
    throw new CarrelError("invalid_input", "The grant's scope is not in its normal form.");
  }
  const hidden = testedFields(scope).filter((id) => !fieldIds.includes(id));
  if (hidden.length > 0) {
    const names = listNames(fieldsWithIds(dataset, hidden));
    throw new CarrelError(
      "invalid_input",
      `The scope tests ${names}, so the grant must include it: its rows would reveal it.`,
    );
  }
  if (origin === "request") refuseLocked(dataset, fieldIds);
  await requireMember(db, holderId);
  const { revocationId } = verifyGrant(biscuit(), signed, dataset.rootPublicKey);
  if (await db.grant.count({ where: { revocationId } })) {
    throw new CarrelError("conflict", "That grant was handed in before. Sign a new one.");
  }

  const { id } = await db.grant.create({
    data: { datasetId, holderId, fieldIds, scope, origin, forEveryone, token: signed.token, revocationId, expiresAt },
  });
  record(db, {
    type: "grant.added",
    grantId: id,
    datasetId,
    holderId,
    origin,
    fieldIds,
    scopeFieldIds: testedFields(scope),
    expiresAt: expiresAt.toISOString(),
  });
  await publish(db, { topic: "grants", personIds: [holderId, dataset.owner.id] });
  return id;
}
