import { type Scope, scopeSchema, testsOnly } from "@/lib/data/scope";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import type { GrantOrigin, Prisma } from "../platform/generated/client";
import { type PersonView, withPerson } from "../workspaces/people";
import { type DatasetRecord, loadDataset, remainingFields } from "./dataset-record";

export interface GrantView {
  id: string;
  datasetId: string;
  holder: PersonView;
  /** Without those that were removed. */
  fieldIds: string[];
  scope: Scope;
  /** Its scope tests a removed field. */
  reachesNoRow: boolean;
  origin: GrantOrigin;
  /** Those who passed it down, from the one to whom the owner gave it. Empty unless it was passed on. */
  passedBy: PersonView[];
  envelopeId: string | null;
  requestId: string | null;
  /** Those to whom its holder may pass on a narrower one. */
  passToIds: string[];
  expiresAt: string;
  expired: boolean;
}

/** `where` must take in the grants that these were passed on from. The caller picks those that its reader may see. */
export async function viewGrants(
  db: Db,
  datasets: DatasetRecord[],
  where: Prisma.GrantWhereInput = {},
): Promise<GrantView[]> {
  const grants = await db.grant.findMany({
    where: { ...where, datasetId: { in: datasets.map(({ id }) => id) }, revokedAt: null },
    omit: { token: true },
    include: { holder: withPerson },
    orderBy: { createdAt: "asc" },
  });
  const byId = new Map(grants.map((grant) => [grant.id, grant]));
  const chainAbove = ({ parentId }: { parentId: string | null }): PersonView[] => {
    const parent = parentId === null ? undefined : byId.get(parentId);
    return parent ? [...chainAbove(parent), parent.holder.person] : [];
  };
  return datasets.flatMap((dataset) =>
    grants
      .filter(({ datasetId }) => datasetId === dataset.id)
      .map((grant): GrantView => {
        const { id, datasetId, holder, origin, envelopeId, requestId, passToIds, expiresAt } = grant;
        const scope = scopeSchema.parse(grant.scope);
        return {
          id,
          datasetId,
          holder: holder.person,
          fieldIds: remainingFields(dataset, grant.fieldIds),
          scope,
          reachesNoRow: !testsOnly(scope, dataset.fields),
          origin,
          passedBy: chainAbove(grant),
          envelopeId,
          requestId,
          passToIds,
          expiresAt: expiresAt.toISOString(),
          expired: expiresAt <= new Date(),
        };
      }),
  );
}

/**
 * The owner sees every grant that is not revoked. Anyone else sees their own and those that they passed on, since scopes
 * hold values.
 */
export function listGrants(datasetId: string): Promise<GrantView[]> {
  return inWorkspace(async (db) => {
    const { personId } = currentMember();
    const dataset = await loadDataset(db, datasetId);
    return (await viewGrants(db, [dataset])).filter(({ holder, passedBy }) =>
      [dataset.owner.id, holder.id, passedBy.at(-1)?.id].includes(personId),
    );
  });
}
