import type { Aggregate, Bucket, Filter, Operator } from "@/lib/data/query";
import type { Field, FieldType } from "@/lib/data/values";

/** A field of one of the query's datasets. `source` is 0 for `from`, and counts on through the joins. */
export interface FieldValue {
  kind: "field";
  type: FieldType;
  source: number;
  field: Field;
}

/** A query has one object for each field and computed column, so they compare by identity. */
export type Value =
  | FieldValue
  | { kind: "number"; type: FieldType; canonical: string }
  | { kind: "arithmetic"; type: FieldType; op: Operator; args: Value[] }
  | { kind: "bucket"; type: "date"; unit: Bucket; args: [Value] }
  | { kind: "aggregate"; type: FieldType; fn: Aggregate["fn"]; args: Value[] };

/** `values` are canonical. `loosely_in` takes loose keys, and only the value look-up uses it. */
export interface Comparison {
  kind: "comparison";
  subject: Value;
  op: Filter["op"] | "loosely_in";
  values: string[];
}

export type Test = Comparison | { kind: "and" | "or" | "not"; tests: Test[] };

export interface Output {
  name: string;
  value: Value;
}

/** A query whose names and values were checked against its datasets. Nothing in it depends on who asks. */
export interface ResolvedQuery {
  joins: { keepsUnmatched: boolean; on: [FieldValue, FieldValue][] }[];
  outputs: Output[];
  tests: Test[];
  /** Undefined when it lists rows. Empty when it aggregates them all into one. */
  groupBy: Value[] | undefined;
  having: Test[];
  orderBy: { value: Value; desc: boolean }[];
  limit: number;
  offset: number;
}

export function fieldValue(source: number, field: Field): FieldValue {
  return { kind: "field", type: field.type, source, field };
}

/** A value and all that it is computed from. */
export function valuesIn(value: Value): Value[] {
  return "args" in value ? [value, ...value.args.flatMap(valuesIn)] : [value];
}

export function subjectsOf(test: Test): Value[] {
  return test.kind === "comparison" ? [test.subject] : test.tests.flatMap(subjectsOf);
}

/** The fields of one source that decide which rows count, or their order or figures. That is reading them on every row (P5). */
export function decidingFields(
  { joins, outputs, tests, groupBy = [], having, orderBy }: ResolvedQuery,
  source: number,
): Field[] {
  const used = [
    ...groupBy,
    ...joins.flatMap(({ on }) => on.flat()),
    ...[...tests, ...having].flatMap(subjectsOf),
    ...outputs.map(({ value }) => value).filter(({ kind }) => kind !== "field"),
    ...orderBy.map(({ value }) => value),
  ];
  return [
    ...new Set(
      used.flatMap(valuesIn).flatMap((value) => (value.kind === "field" && value.source === source ? value.field : [])),
    ),
  ];
}
