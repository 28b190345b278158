import { testedFields, testsOnly } from "@/lib/data/scope";
import { CarrelError } from "@/lib/errors";
import type { Slice } from "@/lib/labels/label";
import { authorizePlan } from "@/lib/tokens/authorize-plan";
import { expiryAfter } from "@/lib/tokens/grant-terms";
import { narrowToken } from "@/lib/tokens/narrow-token";
import { currentMember } from "../platform/actor";
import { biscuit } from "../platform/biscuit";
import type { Reach } from "./allowances";
import type { DatasetRecord } from "./dataset-record";
import type { LiveGrant } from "./live-grants";

const RUN_TOKEN_SECONDS = 3600;

/** A person's grants on the dataset, less those that reach no row and what may not go to the destination. */
export function withinReach(grants: LiveGrant[], dataset: DatasetRecord, reach: Reach): LiveGrant[] {
  const own =
    reach === "none"
      ? []
      : grants.filter(({ datasetId, scope }) => datasetId === dataset.id && testsOnly(scope, dataset.fields));
  if (reach === "all") return own;
  const locked = new Set(dataset.fields.filter((field) => field.locked).map(({ id }) => id));
  return own
    .filter(({ scope }) => !testedFields(scope).some((id) => locked.has(id)))
    .map((grant) => ({ ...grant, fieldIds: grant.fieldIds.filter((id) => !locked.has(id)) }));
}

/**
 * A run never uses its person's own token. It gets one narrowed to that run, to the fields that its model may receive,
 * and to an hour (P3). It is made afresh for each use, which is also how it is renewed.
 */
function tokenForRun({ token, fieldIds }: LiveGrant, rootPublicKey: string, runId: string): string {
  const restrictions = { runId, expiresAt: expiryAfter(RUN_TOKEN_SECONDS), fieldIds: [...fieldIds] };
  return narrowToken(biscuit(), token, rootPublicKey, restrictions);
}

/** Has the grant's token verify a part of a plan, for the current actor. The stored terms alone allow nothing. */
export function verifyPart(
  dataset: DatasetRecord,
  grant: LiveGrant,
  { fieldIds, scope }: Omit<Slice, "datasetId">,
): void {
  const { workspaceId, personId: holderId, runId = null } = currentMember();
  const token = runId ? tokenForRun(grant, dataset.rootPublicKey, runId) : grant.token;
  const plan = { workspaceId, datasetId: dataset.id, holderId, runId, now: new Date(), fieldIds, scope };
  const { revocationIds } = authorizePlan(biscuit(), token, dataset.rootPublicKey, plan);
  if (!revocationIds.includes(grant.revocationId)) {
    throw new CarrelError("invalid_token", "A grant's token is not the one that was accepted for it.");
  }
}
