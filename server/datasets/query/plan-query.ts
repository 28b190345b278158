import { type Scope, scopeWithinAny, testedFields, widestScopes } from "@/lib/data/scope";
import type { Field } from "@/lib/data/values";
import { join, type Label, type Slice } from "@/lib/labels/label";
import type { DatasetRecord } from "../../access/dataset-record";
import { labelQuery } from "./label-query";
import { decidingFields, type Output, type ResolvedQuery } from "./resolved-query";
import { whereScope } from "./where-scope";

/** What one grant is asked to allow. Its token verifies exactly this, and the SQL reads nothing outside the parts. */
export interface Part<Grant> {
  grant: Grant;
  fieldIds: string[];
  scope: Scope;
}

/** How one of a query's datasets is read. */
export interface SourcePlan<Grant> {
  dataset: DatasetRecord;
  parts: Part<Grant>[];
  /** A row counts only where all of these are readable. */
  deciding: Field[];
  /** Only listed, and masked where they are not readable. */
  listed: Field[];
  withheld: Field[];
  /** The fields that a scope keeps from the reader on some of the rows asked for. */
  limited: Field[];
  rowsLimited: boolean;
  label: Label;
}

export interface Plan<Grant> {
  /** Without its withheld outputs. */
  query: ResolvedQuery;
  sources: SourcePlan<Grant>[];
  /** The names of the outputs that were left out. */
  withheld: string[];
  rowsLimited: boolean;
  label: Label;
}

interface Reader<Grant> {
  dataset: DatasetRecord;
  grants: Grant[];
}

function planSource<Grant extends Slice>(
  { dataset, grants }: Reader<Grant>,
  query: ResolvedQuery,
  source: number,
): SourcePlan<Grant> | { missing: Field[] } {
  const widest = (some: Grant[]): Grant[] => widestScopes(some, ({ scope }) => scope);
  const deciding = decidingFields(query, source);
  const plain = query.outputs.flatMap(({ value }) =>
    value.kind === "field" && value.source === source ? value.field : [],
  );
  const asked = [...new Set(plain)].filter((field) => !deciding.includes(field));
  const holders = new Map(
    [...deciding, ...asked].map((field) => [
      field,
      widest(grants.filter(({ fieldIds }) => fieldIds.includes(field.id))),
    ]),
  );
  const scopesOf = (field: Field): Scope[] => (holders.get(field) ?? []).map(({ scope }) => scope);
  const unreadable = (field: Field): boolean => scopesOf(field).length === 0;
  if (grants.length === 0) return { missing: [...deciding, ...asked] };
  if (deciding.some(unreadable)) return { missing: deciding.filter(unreadable) };

  // With no deciding field the query reads the rows' existence, which any grant over them allows.
  const rowHolders = deciding.length === 0 ? widest(grants) : [];
  const parts = [...new Set([...rowHolders, ...[...holders.values()].flat()])].map((grant) => {
    const used = [...holders].filter(([, holding]) => holding.includes(grant)).map(([field]) => field.id);
    return { grant, fieldIds: [...new Set([...used, ...testedFields(grant.scope)])], scope: grant.scope };
  });

  const where = whereScope(query.tests, source);
  const listed = asked.filter((field) => !unreadable(field));
  const rowScopes = deciding.length === 0 ? [rowHolders.map(({ scope }) => scope)] : deciding.map(scopesOf);
  return {
    dataset,
    parts,
    deciding,
    listed,
    withheld: asked.filter(unreadable),
    limited: [...deciding, ...listed].filter((field) => !scopeWithinAny(where, scopesOf(field))),
    rowsLimited: rowScopes.some((scopes) => !scopeWithinAny(where, scopes)),
    label: labelQuery(dataset.id, {
      where,
      rowScopes,
      decidingIds: deciding.map(({ id }) => id),
      listed: listed.map((field) => ({ fieldId: field.id, scopes: scopesOf(field) })),
    }),
  };
}

/**
 * Decides from the grants alone, never from a cell, so that no refusal or notice depends on unreadable data. Each
 * dataset of a join needs its own grants, and the result carries the labels of all of them.
 */
export function planQuery<Each extends Reader<Slice>>(
  readers: Each[],
  query: ResolvedQuery,
):
  | { allowed: true; plan: Plan<Each["grants"][number]> }
  | { allowed: false; refusals: { reader: Each; missing: Field[] }[] } {
  const outcomes = readers.map((reader, source) => ({
    reader,
    ...planSource<Each["grants"][number]>(reader, query, source),
  }));
  const refusals = outcomes.filter((outcome) => "missing" in outcome);
  if (refusals.length > 0) return { allowed: false, refusals };
  const sources = outcomes.filter((outcome) => "parts" in outcome);
  const isWithheld = ({ value }: Output): boolean =>
    value.kind === "field" && sources[value.source]?.withheld.includes(value.field) === true;
  const plan = {
    query: { ...query, outputs: query.outputs.filter((output) => !isWithheld(output)) },
    sources,
    withheld: query.outputs.filter(isWithheld).map(({ name }) => name),
    rowsLimited: sources.some(({ rowsLimited }) => rowsLimited),
    label: join(...sources.map(({ label }) => label)),
  };
  return { allowed: true, plan };
}
