import { isDeepStrictEqual } from "node:util";
import { type Scope, scopeSchema } from "@/lib/data/scope";
import { inWorkspace } from "../platform/database";
import type { Grant } from "../platform/generated/client";
import { type PersonView, present, withPerson } from "../workspaces/people";
import { loadDataset, requireOwner } from "./dataset-record";

export interface Newcomers {
  fieldIds: string[];
  scope: Scope;
  expiresAt: string;
  people: PersonView[];
}

function sameSlice(a: Grant, b: Grant): boolean {
  return isDeepStrictEqual([a.fieldIds, a.scope], [b.fieldIds, b.scope]);
}

/**
 * For each slice that every member was granted, the members who never had it. They get nothing until the owner signs
 * for them, since an admin chooses who joins (P2). A slice with a field that is now locked or removed is not offered.
 */
export function listNewcomers(datasetId: string): Promise<Newcomers[]> {
  return inWorkspace(async (db) => {
    const { owner, fields } = requireOwner(await loadDataset(db, datasetId));
    const grants = await db.grant.findMany({ where: { datasetId, forEveryone: true }, orderBy: { expiresAt: "desc" } });
    const members = await db.member.findMany({ where: { personId: { not: owner.id }, ...present }, ...withPerson });
    const isOpen = (fieldId: string): boolean => fields.some(({ id, locked }) => id === fieldId && !locked);
    const live = grants.filter(
      ({ revokedAt, expiresAt, fieldIds }) => !revokedAt && expiresAt > new Date() && fieldIds.every(isOpen),
    );
    return live
      .filter((grant) => live.find((other) => sameSlice(other, grant)) === grant)
      .flatMap((grant) => {
        const holders = new Set(grants.filter((other) => sameSlice(other, grant)).map(({ holderId }) => holderId));
        const people = members.map(({ person }) => person).filter(({ id }) => !holders.has(id));
        const terms = {
          fieldIds: grant.fieldIds,
          scope: scopeSchema.parse(grant.scope),
          expiresAt: grant.expiresAt.toISOString(),
        };
        return people.length > 0 ? { ...terms, people } : [];
      });
  });
}
