import { scopeSchema } from "@/lib/data/scope";
import { authorizePlan } from "@/lib/tokens/authorize-plan";
import { type GrantTerms, peopleNamed } from "@/lib/tokens/grant-terms";
import { narrowToken } from "@/lib/tokens/narrow-token";
import { biscuit } from "../platform/biscuit";
import type { Db } from "../platform/database";
import type { Grant } from "../platform/generated/client";
import type { DatasetRecord } from "./dataset-record";
import { isLive } from "./live-grants";

type Key = Pick<DatasetRecord, "rootPublicKey" | "keyVersion">;

export function termsOfGrant(grant: Grant): GrantTerms {
  const { workspaceId, datasetId, holderId, passToIds, fieldIds } = grant;
  const [scope, expiresAt] = [scopeSchema.parse(grant.scope), grant.expiresAt.toISOString()];
  return { workspaceId, datasetId, holderId, passToIds, fieldIds, scope, expiresAt };
}

/**
 * The token of a grant that is made from an envelope or from another grant. It keeps all their checks, so the host
 * cannot give more than the owner signed (P2, P3). Throws unless the result allows all of the terms.
 */
export function attenuate(
  sourceToken: string,
  { rootPublicKey }: Key,
  terms: GrantTerms,
): Pick<Grant, "token" | "revocationId"> {
  const { fieldIds, scope, expiresAt } = terms;
  const restrictions = { holderIds: peopleNamed(terms), fieldIds, scope, expiresAt };
  const token = narrowToken(biscuit(), sourceToken, rootPublicKey, restrictions);
  const lastMoment = new Date(Date.parse(expiresAt) - 1);
  const { revocationIds } = authorizePlan(biscuit(), token, rootPublicKey, { ...terms, runId: null, now: lastMoment });
  const revocationId = revocationIds.at(-1);
  if (revocationId === undefined) throw new Error("A token has no block.");
  return { token, revocationId };
}

/**
 * After a source was signed anew: makes each live grant below it again, under the same id. Its terms stay, but for a
 * removed field that the source no longer holds.
 */
export async function attenuateAgain(
  db: Db,
  key: Key,
  source: { parentId: string } | { envelopeId: string },
  { terms: { fieldIds: held }, token }: { terms: Pick<GrantTerms, "fieldIds">; token: string },
): Promise<void> {
  for (const grant of await db.grant.findMany({ where: { ...source, ...isLive() } })) {
    const fieldIds = grant.fieldIds.filter((id) => held.includes(id));
    const terms = { ...termsOfGrant(grant), fieldIds };
    const made = attenuate(token, key, terms);
    await db.grant.update({ where: { id: grant.id }, data: { ...made, fieldIds, keyVersion: key.keyVersion } });
    await attenuateAgain(db, key, { parentId: grant.id }, { terms, token: made.token });
  }
}
