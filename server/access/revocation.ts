import { record } from "../journal/record";
import type { Db } from "../platform/database";
import { publish } from "../platform/events";
import type { Prisma } from "../platform/generated/client";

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
