import type { AffectedGrant, PlannedField, UpdatePlan, UpdateTarget } from "@/lib/data/dataset-update";
import { fieldIdAt, findByName } from "@/lib/data/field-names";
import { type Scope, scopeSchema, testedFields } from "@/lib/data/scope";
import { MAX_FIELDS } from "@/lib/data/table-preview";
import type { Column, Field } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import type { DatasetRecord } from "../access/dataset-record";
import type { Db } from "../platform/database";
import { withPerson } from "../workspaces/people";

export interface StandingGrant {
  id: string;
  /** Null for an envelope, from which grants on its terms can still be made. */
  holder: string | null;
  fieldIds: string[];
  scope: Scope;
}

/** All but the owner's own, and the envelopes. An expired one counts, since it can be renewed on the same terms. */
export async function standingGrants(db: Db, datasetId: string): Promise<StandingGrant[]> {
  const grants = await db.grant.findMany({
    where: { datasetId, revokedAt: null, origin: { not: "owner" } },
    include: { holder: withPerson },
    orderBy: { createdAt: "asc" },
  });
  const envelopes = await db.envelope.findMany({
    where: { datasetId, revokedAt: null },
    orderBy: { createdAt: "asc" },
  });
  return [...grants, ...envelopes].map((each) => {
    const holder = "holder" in each ? each.holder.person.name : null;
    return { id: each.id, holder, fieldIds: each.fieldIds, scope: scopeSchema.parse(each.scope) };
  });
}

/** Only its name makes a file's column the same field. Any other gets an id that no token has ever held. */
export function planUpdate(
  dataset: DatasetRecord,
  grants: StandingGrant[],
  columns: Column[],
  mode: UpdateTarget["mode"],
  fieldOf = (column: number): Field | undefined => findByName(dataset.fields, columns[column]?.name ?? ""),
): UpdatePlan {
  let idsUsed = dataset.fields.length + dataset.removedFields.length;
  const inFile = columns.map(({ name, type }, column): PlannedField => {
    const old = fieldOf(column);
    if (!old) return { id: fieldIdAt(idsUsed++), name, type, locked: false, column, change: "new" };
    return { ...old, type, column, change: type === old.type ? "none" : "widened" };
  });
  const byId = new Map(inFile.map((field) => [field.id, field]));
  const appended = [
    ...dataset.fields.map((old): PlannedField => byId.get(old.id) ?? { ...old, column: null, change: "none" }),
    ...inFile.filter(({ change }) => change === "new"),
  ];
  const fields = mode === "append" ? appended : inFile;
  if (fields.length > MAX_FIELDS) {
    throw new CarrelError("too_large", `That would make ${fields.length} fields, and the limit is ${MAX_FIELDS}.`);
  }

  const removed = mode === "append" ? [] : dataset.fields.filter(({ id }) => !byId.has(id));
  const affected = grants.flatMap(({ id, holder, fieldIds, scope }): AffectedGrant[] => {
    const loses = removed.filter((field) => fieldIds.includes(field.id));
    const reachesNoRow = loses.some((field) => testedFields(scope).includes(field.id));
    return loses.length > 0 ? [{ id, holder, loses, reachesNoRow }] : [];
  });
  return { version: dataset.version, fields, removed, grants: affected };
}
