import { isDeepStrictEqual } from "node:util";
import { CarrelError } from "@/lib/errors";
import { record } from "../journal/record";
import type { Db } from "../platform/database";
import { publish } from "../platform/events";
import type { Grant, Prisma } from "../platform/generated/client";
import { type DatasetRecord, remainingFields } from "./dataset-record";

export type RevocationCause = "revoked" | "renewed" | "locked" | "member_removed" | "source_revoked";

/** Ends the grants and all that was made from them, in the caller's transaction. The caller holds their dataset. */
export async function revokeGrants(db: Db, where: Prisma.GrantWhereInput, cause: RevocationCause): Promise<void> {
  const revoked = await db.grant.updateManyAndReturn({
    where: { ...where, revokedAt: null },
    data: { revokedAt: new Date() },
    include: { dataset: { select: { ownerId: true } }, parent: { select: { holderId: true } } },
  });
  if (revoked.length === 0) return;
  for (const { id, datasetId, holderId, dataset, parent } of revoked) {
    record(db, { type: "grant.revoked", grantId: id, datasetId, holderId, cause });
    await publish(db, { topic: "grants", personIds: [holderId, dataset.ownerId, parent?.holderId ?? holderId] });
  }
  await revokeGrants(db, { parentId: { in: revoked.map(({ id }) => id) } }, "source_revoked");
}

/** Likewise for envelopes. */
export async function revokeEnvelopes(db: Db, where: Prisma.EnvelopeWhereInput, cause: RevocationCause): Promise<void> {
  const revoked = await db.envelope.updateManyAndReturn({
    where: { ...where, revokedAt: null },
    data: { revokedAt: new Date() },
  });
  if (revoked.length === 0) return;
  for (const { id, datasetId } of revoked) record(db, { type: "envelope.revoked", envelopeId: id, datasetId, cause });
  await publish(db, { topic: "datasets" });
  await revokeGrants(db, { envelopeId: { in: revoked.map(({ id }) => id) } }, "source_revoked");
}

type Held = Pick<Grant, "id" | "fieldIds" | "scope">;

/** Renewing gives a new id. Whoever revokes by the old one must not be told that the access has ended. */
export function refuseReplaced(kind: "grant" | "envelope", dataset: DatasetRecord, ended: Held, later: Held[]): void {
  const sliceOf = ({ fieldIds, scope }: Held): unknown => [new Set(remainingFields(dataset, fieldIds)), scope];
  const successor = later.find((each) => isDeepStrictEqual(sliceOf(each), sliceOf(ended)));
  if (!successor) return;
  throw new CarrelError(
    "conflict",
    `That ${kind} has ended, but a later one gives the same. To end that too, revoke ${successor.id}.`,
  );
}
