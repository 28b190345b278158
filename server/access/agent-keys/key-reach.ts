import { intersectScopes, type Scope, scopeWithin, testedFields, testsOnly } from "@/lib/data/scope";
import type { Slice } from "@/lib/labels/label";
import type { DatasetRecord } from "../dataset-record";
import type { LiveGrant } from "../live-grants";
import { withinReach } from "../usable-grants";

export interface KeySlice {
  fieldIds: string[];
  /** Those of its fields that its maker chose although they were locked. */
  lockedIds: string[];
  scope: Scope;
}

/** Lies inside both a key's slice and one grant, so that grant's token can be narrowed to exactly this (P3). */
export interface KeyPart extends Slice {
  grant: LiveGrant;
}

function holds(wider: KeyPart, part: KeyPart): boolean {
  return (
    wider.grant.expiresAt >= part.grant.expiresAt &&
    scopeWithin(part.scope, wider.scope) &&
    part.fieldIds.every((id) => wider.fieldIds.includes(id))
  );
}

/** What is left of a slice under its maker's live grants. Never keep the result: that is how a key ends with them. */
export function cutToGrants(slice: KeySlice, dataset: DatasetRecord, grants: LiveGrant[]): KeyPart[] {
  if (!testsOnly(slice.scope, dataset.fields)) return [];
  const open = dataset.fields.filter(({ id, locked }) => !locked || slice.lockedIds.includes(id)).map(({ id }) => id);
  let parts: KeyPart[] = [];
  for (const grant of withinReach(grants, dataset, "all")) {
    const usable = open.filter((id) => grant.fieldIds.includes(id));
    const fieldIds = usable.filter((id) => slice.fieldIds.includes(id));
    const scope = intersectScopes(slice.scope, grant.scope);
    // An intersection may come out too wide, and choosing rows by a field reads that field (P5).
    if (!scope || !scopeWithin(scope, grant.scope) || !scopeWithin(scope, slice.scope)) continue;
    if (fieldIds.length === 0 || !testedFields(scope).every((id) => usable.includes(id))) continue;
    const part = { datasetId: dataset.id, fieldIds, scope, grant };
    if (!parts.some((other) => holds(other, part))) parts = [...parts.filter((other) => !holds(part, other)), part];
  }
  return parts;
}
