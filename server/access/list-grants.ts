import { type Scope, scopeSchema, testsOnly } from "@/lib/data/scope";
import { currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import type { GrantOrigin } from "../platform/generated/client";
import { type PersonView, withPerson } from "../workspaces/people";
import { loadDataset, remainingFields } from "./dataset-record";

export interface GrantView {
  id: string;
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
  /** Those to whom its holder may pass on a narrower one. */
  passToIds: string[];
  expiresAt: string;
  expired: boolean;
}

/**
 * The owner sees every grant that is not revoked. Anyone else sees their own and those that they passed on, since scopes
 * hold values.
 */
export function listGrants(datasetId: string): Promise<GrantView[]> {
  return inWorkspace(async (db) => {
    const { personId } = currentMember();
    const dataset = await loadDataset(db, datasetId);
    const grants = await db.grant.findMany({
      where: { datasetId, revokedAt: null },
      omit: { token: true },
      include: { holder: withPerson },
      orderBy: { createdAt: "asc" },
    });
    const byId = new Map(grants.map((grant) => [grant.id, grant]));
    const chainAbove = ({ parentId }: { parentId: string | null }): PersonView[] => {
      const parent = parentId === null ? undefined : byId.get(parentId);
      return parent ? [...chainAbove(parent), parent.holder.person] : [];
    };
    const views = grants.map((grant): GrantView => {
      const { id, holder, origin, envelopeId, passToIds, expiresAt } = grant;
      const scope = scopeSchema.parse(grant.scope);
      return {
        id,
        holder: holder.person,
        fieldIds: remainingFields(dataset, grant.fieldIds),
        scope,
        reachesNoRow: !testsOnly(scope, dataset.fields),
        origin,
        passedBy: chainAbove(grant),
        envelopeId,
        passToIds,
        expiresAt: expiresAt.toISOString(),
        expired: expiresAt <= new Date(),
      };
    });
    return views.filter(({ holder, passedBy }) =>
      [dataset.owner.id, holder.id, passedBy.at(-1)?.id].includes(personId),
    );
  });
}
