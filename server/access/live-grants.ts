import { type Scope, scopeSchema } from "@/lib/data/scope";
import type { Slice } from "@/lib/labels/label";
import type { Db } from "../platform/database";
import type { Prisma } from "../platform/generated/client";

export interface LiveGrant extends Slice {
  id: string;
  holderId: string;
  scope: Scope;
  token: string;
  keyVersion: number;
  revocationId: string;
  expiresAt: Date;
}

/** For a Prisma `where` of grants or envelopes. */
export function isLive(): { revokedAt: null; expiresAt: { gt: Date } } {
  return { revokedAt: null, expiresAt: { gt: new Date() } };
}

export async function liveGrants(
  db: Db,
  where: Pick<Prisma.GrantWhereInput, "holderId" | "datasetId">,
): Promise<LiveGrant[]> {
  const rows = await db.grant.findMany({ where: { ...where, ...isLive() }, orderBy: { createdAt: "asc" } });
  return rows.map(({ id, datasetId, holderId, fieldIds, scope, token, keyVersion, revocationId, expiresAt }) => {
    return {
      id,
      datasetId,
      holderId,
      fieldIds,
      scope: scopeSchema.parse(scope),
      token,
      keyVersion,
      revocationId,
      expiresAt,
    };
  });
}
