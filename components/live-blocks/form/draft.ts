import { findByName } from "@/lib/data/field-names";
import type { Aggregate, Bucket, Predicate, Query } from "@/lib/data/query";
import { type Column, type FieldType, isNumeric } from "@/lib/data/values";

export interface Group {
  field: string;
  bucket?: Bucket;
  /** The column's name, when the query that the draft came from gave it one. */
  as?: string;
}

export interface Measure {
  fn: Aggregate["fn"];
  /** Without one, it counts rows. */
  field?: string;
  as?: string;
}

/** What the form holds of a query. It keeps both kinds' choices, so that switching between them loses nothing. */
export interface Draft {
  from: string;
  kind: "summary" | "rows";
  fields: string[];
  groups: Group[];
  measures: Measure[];
  filters: { field: string; words: string; where: Predicate[] }[];
  sorts: { field: string; desc?: boolean }[];
  limit: string;
}

export const FUNCTION_NAMES: Record<Measure["fn"], string> = {
  count: "Count",
  sum: "Total",
  avg: "Average",
  median: "Median",
  min: "Lowest",
  max: "Highest",
  count_distinct: "Distinct",
};

export function canMeasure(fn: Measure["fn"], type: FieldType): boolean {
  if (fn === "count" || fn === "count_distinct") return true;
  return fn === "min" || fn === "max" ? type !== "boolean" : isNumeric(type);
}

export function isDated(type: FieldType | undefined): boolean {
  return type === "date" || type === "timestamp";
}

/** It starts as a count of the rows, which needs no choice. */
export function newDraft(from: string, fields: string[]): Draft {
  return { from, kind: "summary", fields, groups: [], measures: [{ fn: "count" }], filters: [], sorts: [], limit: "" };
}

function groupName({ field, bucket, as }: Group, groups: Group[]): string {
  if (!bucket) return field;
  const isShared = groups.filter((other) => (other.bucket ?? other.field.toLowerCase()) === bucket).length > 1;
  return as ?? (isShared ? `${bucket} of ${field}` : bucket);
}

function measureName({ fn, field, as }: Measure): string {
  if (as !== undefined) return as;
  return field === undefined ? "rows" : `${fn === "count" ? "count of" : FUNCTION_NAMES[fn].toLowerCase()} ${field}`;
}

/** A summary is sorted by its own columns, and a list of rows by any field. */
export function sortable({ kind, groups, measures }: Draft, fields: readonly Column[]): string[] {
  if (kind === "rows") return fields.map(({ name }) => name);
  return [...new Set([...groups.map((group) => groupName(group, groups)), ...measures.map(measureName)])];
}

/** The query, or what the form lacks for one. A sort by a column that is gone is dropped. */
export function queryOf(draft: Draft, fields: readonly Column[]): Query | { problem: string } {
  const { from, kind, groups, measures } = draft;
  const grouped = groups.map((group) => {
    const { field, bucket } = group;
    return bucket ? { expr: { bucket, field }, as: groupName(group, groups) } : field;
  });
  const measured = measures.map((measure) => ({ ...measure, as: measureName(measure) }));
  const select = kind === "rows" ? draft.fields : [...grouped, ...measured];
  if (select.length === 0) return { problem: kind === "rows" ? "Choose a field." : "Add a measure." };
  if (!/^([1-9]\d{0,3})?$/.test(draft.limit.trim()))
    return { problem: "The limit must be a whole number from 1 to 1,000." };
  const where = draft.filters.flatMap((filter) => filter.where);
  const orderBy = draft.sorts.filter(({ field }) => sortable(draft, fields).includes(field));
  return {
    from,
    select,
    ...(where.length > 0 && { where }),
    ...(kind === "summary" && groups.length > 0 && { groupBy: groups.map((group) => groupName(group, groups)) }),
    ...(orderBy.length > 0 && { orderBy }),
    ...(draft.limit.trim() !== "" && { limit: Number(draft.limit) }),
  };
}

/** Undefined for a query that the form cannot show whole: one that joins, computes, skips rows or tests groups. */
export function draftOf(query: Query, conditionWords: string[], fields: readonly Column[]): Draft | undefined {
  const { from, join = [], having = [], groupBy = [], where = [], orderBy = [], offset = 0, limit } = query;
  if (join.length + having.length + offset > 0 || limit === 0) return undefined;
  const spelled = (name: string): string => findByName(fields, name)?.name ?? name;
  const groups: Group[] = [];
  const measures: Measure[] = [];
  for (const item of query.select ?? (groupBy.length > 0 ? groupBy : fields.map(({ name }) => name))) {
    if (typeof item === "string") groups.push({ field: spelled(item) });
    else if ("fn" in item && item.expr === undefined) {
      const field = item.field === undefined ? undefined : spelled(item.field);
      measures.push({ fn: item.fn, field, as: item.as ?? (field === undefined ? item.fn : `${item.fn}_${field}`) });
    } else if (!("fn" in item) && typeof item.expr === "object" && "bucket" in item.expr)
      groups.push({ field: spelled(item.expr.field), bucket: item.expr.bucket, as: item.as });
    else return undefined;
  }
  const isSummary = measures.length + groupBy.length > 0;
  if (isSummary ? groupBy.length !== groups.length : groups.some(({ bucket }) => bucket)) return undefined;
  const draft: Draft = {
    ...newDraft(from, isSummary ? [] : groups.map(({ field }) => field)),
    ...(isSummary ? { groups, measures } : { kind: "rows" }),
    filters: where.map((condition, at) => ({ field: "", words: conditionWords[at] ?? "", where: [condition] })),
    limit: limit === undefined ? "" : String(limit),
  };
  const columns = sortable(draft, fields).map((name) => ({ name }));
  const sorts = orderBy.map((sort) => ({ ...sort, field: findByName(columns, sort.field)?.name ?? "" }));
  return sorts.every(({ field }) => field !== "") ? { ...draft, sorts } : undefined;
}
