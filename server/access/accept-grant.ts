import { listNames } from "@/lib/data/field-names";
import { CarrelError } from "@/lib/errors";
import type { SignedGrant } from "@/lib/tokens/grant-terms";
import type { Db } from "../platform/database";
import { checkNewToken, checkTerms } from "./check-terms";
import { type DatasetRecord, fieldsWithIds } from "./dataset-record";
import { storeGrant } from "./store-grant";

export function refuseLocked(dataset: DatasetRecord, fieldIds: readonly string[], how = "requested"): void {
  const locked = fieldsWithIds(dataset, fieldIds).filter((field) => field.locked);
  if (locked.length === 0) return;
  throw new CarrelError(
    "field_locked",
    `${listNames(locked)} in "${dataset.name}" ${locked.length === 1 ? "is" : "are"} locked and cannot be ${how}. ` +
      `Only ${dataset.owner.name} can grant a locked field, directly.`,
  );
}

/** Stores a grant that the dataset's root key signed (P2). The caller holds the dataset. */
export async function acceptGrant(
  db: Db,
  dataset: DatasetRecord,
  signed: SignedGrant,
  origin: "owner" | "direct" | "request",
  { forEveryone = false, requestId }: { forEveryone?: boolean; requestId?: string | null } = {},
): Promise<string> {
  const { terms, token } = signed;
  const { holderId, passToIds, scope } = terms;
  const fieldIds = await checkTerms(db, dataset, terms);
  if (origin === "request") refuseLocked(dataset, fieldIds);
  const revocationId = await checkNewToken(db, dataset, signed);
  const expiresAt = new Date(terms.expiresAt);
  const stored = { holderId, passToIds, fieldIds, scope, expiresAt, origin, forEveryone, requestId };
  return storeGrant(db, dataset, { ...stored, token, revocationId });
}
