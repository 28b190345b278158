import { type Scope, scopeWithinAny, testedFields, widestScopes } from "@/lib/data/scope";
import type { Field } from "@/lib/data/values";
import type { Label, Slice } from "@/lib/labels/label";
import { labelQuery } from "./label-query";
import { decidingFields, type ResolvedQuery } from "./resolve-query";
import { whereScope } from "./where-scope";

/** What one grant is asked to allow. Its token verifies exactly this, and the SQL reads nothing outside the parts. */
export interface Part<Grant> {
  grant: Grant;
  fieldIds: string[];
  scope: Scope;
}

export interface Plan<Grant> {
  /** Without its withheld outputs. */
  query: ResolvedQuery;
  parts: Part<Grant>[];
  withheld: Field[];
  /** The fields that a scope keeps from the reader on some of the rows asked for. */
  limited: Field[];
  rowsLimited: boolean;
  label: Label;
}

export type Planned<Grant> = { allowed: true; plan: Plan<Grant> } | { allowed: false; missing: Field[] };

/** Decides from the grants alone, never from a cell, so that no refusal or notice depends on unreadable data. */
export function planQuery<Grant extends Slice>(
  datasetId: string,
  query: ResolvedQuery,
  grants: Grant[],
): Planned<Grant> {
  const widest = (some: Grant[]): Grant[] => widestScopes(some, ({ scope }) => scope);
  const deciding = decidingFields(query);
  const listed = query.outputs.flatMap((output) =>
    output.kind === "field" && !deciding.includes(output.field) ? output.field : [],
  );
  const holders = new Map(
    [...deciding, ...listed].map((field) => [
      field,
      widest(grants.filter(({ fieldIds }) => fieldIds.includes(field.id))),
    ]),
  );
  const scopesOf = (field: Field): Scope[] => (holders.get(field) ?? []).map(({ scope }) => scope);
  const unreadable = (field: Field): boolean => scopesOf(field).length === 0;
  if (grants.length === 0) return { allowed: false, missing: [...deciding, ...listed] };
  if (deciding.some(unreadable)) return { allowed: false, missing: deciding.filter(unreadable) };

  // With no deciding field the query reads the rows' existence, which any grant over them allows.
  const rowHolders = deciding.length === 0 ? widest(grants) : [];
  const parts = [...new Set([...rowHolders, ...[...holders.values()].flat()])].map((grant) => {
    const used = [...holders].filter(([, holding]) => holding.includes(grant)).map(([field]) => field.id);
    return { grant, fieldIds: [...new Set([...used, ...testedFields(grant.scope)])], scope: grant.scope };
  });

  const where = whereScope(query.tests);
  const withheld = listed.filter(unreadable);
  const shown = listed.filter((field) => !unreadable(field));
  const rowScopes = deciding.length === 0 ? [rowHolders.map(({ scope }) => scope)] : deciding.map(scopesOf);
  const plan = {
    query: {
      ...query,
      outputs: query.outputs.filter((output) => output.kind !== "field" || !withheld.includes(output.field)),
    },
    parts,
    withheld,
    limited: [...deciding, ...shown].filter((field) => !scopeWithinAny(where, scopesOf(field))),
    rowsLimited: rowScopes.some((scopes) => !scopeWithinAny(where, scopes)),
    label: labelQuery(datasetId, {
      where,
      rowScopes,
      decidingIds: deciding.map(({ id }) => id),
      listed: shown.map((field) => ({ fieldId: field.id, scopes: scopesOf(field) })),
    }),
  };
  return { allowed: true, plan };
}
