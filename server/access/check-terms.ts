import { isDeepStrictEqual } from "node:util";
import { listNames } from "@/lib/data/field-names";
import { testedFields } from "@/lib/data/scope";
import { checkScope } from "@/lib/data/scope-text";
import { CarrelError } from "@/lib/errors";
import { peopleNamed, type Terms } from "@/lib/tokens/grant-terms";
import { verifyGrant } from "@/lib/tokens/verify-grant";
import { currentWorkspaceId } from "../platform/actor";
import { biscuit } from "../platform/biscuit";
import type { Db } from "../platform/database";
import { requireMembers } from "../workspaces/people";
import { type DatasetRecord, fieldsWithIds } from "./dataset-record";

/** Refuses the terms of a grant or an envelope that do not fit the dataset. Gives their fields, in its order. */
export async function checkTerms(db: Db, dataset: DatasetRecord, terms: Terms): Promise<string[]> {
  const kind = "holderIds" in terms ? "envelope" : "grant";
  const { workspaceId, datasetId, scope } = terms;
  const fieldIds = fieldsWithIds(dataset, terms.fieldIds).map(({ id }) => id);
  if (workspaceId !== currentWorkspaceId() || datasetId !== dataset.id) {
    throw new CarrelError("invalid_token", `That ${kind} was signed for another dataset.`);
  }
  if (Date.parse(terms.expiresAt) <= Date.now()) {
    throw new CarrelError("invalid_input", `That ${kind} has already expired. Check this device's clock.`);
  }
  if (!isDeepStrictEqual(checkScope(scope, dataset.fields), scope)) {
    throw new CarrelError("invalid_input", `The ${kind}'s scope is not in its normal form.`);
  }
  const hidden = testedFields(scope).filter((id) => !fieldIds.includes(id));
  if (hidden.length > 0) {
    const names = listNames(fieldsWithIds(dataset, hidden));
    const message = `The scope tests ${names}, so the ${kind} must include it: its rows would reveal it.`;
    throw new CarrelError("invalid_input", message);
  }
  await requireMembers(db, peopleNamed(terms));
  return fieldIds;
}

/** Refuses a token that the root key did not sign with these terms (P2), or that came before. Gives its revocation id. */
export async function checkNewToken(
  db: Db,
  { rootPublicKey }: DatasetRecord,
  signed: { terms: Terms; token: string },
): Promise<string> {
  const where = verifyGrant(biscuit(), signed, rootPublicKey);
  if ((await db.grant.count({ where })) + (await db.envelope.count({ where })) > 0) {
    throw new CarrelError("conflict", "That token was handed in before. Sign a new one.");
  }
  return where.revocationId;
}
