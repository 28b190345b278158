import { fieldNamed, findByName } from "@/lib/data/field-names";
import type { Aggregate, Filter, Query } from "@/lib/data/query";
import { checkValue } from "@/lib/data/scope-text";
import { type Field, type FieldType, isNumeric } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";

const DEFAULT_LIMIT = 1000;

export type Output =
  | { kind: "field"; name: string; type: FieldType; field: Field }
  | { kind: "aggregate"; name: string; type: FieldType; fn: Aggregate["fn"]; field: Field | undefined };

/** `values` are canonical. `loosely_in` takes loose keys, and only the value look-up uses it. */
export interface Test {
  field: Field;
  op: Filter["op"] | "loosely_in";
  values: string[];
}

/** A query whose names and values were checked against the dataset. Nothing in it depends on who asks. */
export interface ResolvedQuery {
  outputs: Output[];
  tests: Test[];
  /** Undefined when it lists rows. Empty when it aggregates them all into one. */
  groupBy: Field[] | undefined;
  orderBy: { by: Output; desc: boolean }[];
  limit: number;
  offset: number;
}

interface Schema {
  name: string;
  fields: Field[];
}

function invalid(message: string): never {
  throw new CarrelError("invalid_input", message);
}

export function fieldOutput(field: Field): Output {
  return { kind: "field", name: field.name, type: field.type, field };
}

function resolveAggregate(dataset: Schema, { fn, field: name, as }: Aggregate): Output {
  const field = name === undefined ? undefined : fieldNamed(dataset, name);
  const output = { kind: "aggregate", name: as ?? (field ? `${fn}_${field.name}` : fn), fn, field } as const;
  if (fn === "count") return { ...output, type: "integer" };
  if (!field) invalid(`${fn} needs a field.`);
  if (fn === "count_distinct") return { ...output, type: "integer" };
  const picks = fn === "min" || fn === "max";
  if (picks ? field.type === "boolean" : !isNumeric(field.type))
    invalid(`"${field.name}" is ${field.type}, so it has no ${fn}.`);
  return { ...output, type: picks || fn === "sum" ? field.type : "decimal" };
}

function resolveFilter(dataset: Schema, filter: Filter): Test {
  const field = fieldNamed(dataset, filter.field);
  if (filter.op === "contains" && field.type !== "text")
    invalid(`"${field.name}" is ${field.type}, and contains needs text.`);
  // A whole-number field can be compared with 30.5.
  const like = { name: field.name, type: field.type === "integer" ? "decimal" : field.type } as const;
  const values = "value" in filter ? [filter.value].flat().map((value) => checkValue(value, like)) : [];
  return { field, op: filter.op, values };
}

export function resolveQuery(dataset: Schema, query: Query): ResolvedQuery {
  const groups = [...new Set((query.groupBy ?? []).map((name) => fieldNamed(dataset, name)))];
  const outputs =
    query.select?.map((item) =>
      typeof item === "string" ? fieldOutput(fieldNamed(dataset, item)) : resolveAggregate(dataset, item),
    ) ?? (groups.length > 0 ? groups : dataset.fields).map(fieldOutput);
  const repeated = outputs.find((output, at) => outputs.findIndex(({ name }) => name === output.name) !== at);
  if (repeated) invalid(`Two result columns are named "${repeated.name}".`);

  const orderBy = (query.orderBy ?? []).map(({ field: name, desc = false }) => ({
    by: findByName(outputs, name) ?? fieldOutput(fieldNamed(dataset, name)),
    desc,
  }));
  const grouped = groups.length > 0 || outputs.some(({ kind }) => kind === "aggregate");
  const loose = [...outputs, ...orderBy.map(({ by }) => by)].find(
    (output) => output.kind === "field" && !groups.includes(output.field),
  );
  if (grouped && loose) invalid(`"${loose.name}" must be in groupBy, or inside an aggregate.`);

  return {
    outputs,
    tests: (query.where ?? []).map((filter) => resolveFilter(dataset, filter)),
    groupBy: grouped ? groups : undefined,
    orderBy,
    limit: query.limit ?? DEFAULT_LIMIT,
    offset: query.offset ?? 0,
  };
}

/** The fields that decide which rows count, or their order or totals. Using one so is reading it on every row (P5). */
export function decidingFields({ outputs, tests, groupBy = [], orderBy }: ResolvedQuery): Field[] {
  const aggregates = outputs.filter(({ kind }) => kind === "aggregate");
  const users = [...tests, ...aggregates, ...orderBy.map(({ by }) => by)];
  return [...new Set([...groupBy, ...users.flatMap(({ field }) => field ?? [])])];
}
