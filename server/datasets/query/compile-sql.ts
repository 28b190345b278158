import type { Condition, Scope } from "@/lib/data/scope";
import type { Field } from "@/lib/data/values";
import { columnSql, ROW_COLUMN, sqlTypes, tableSql } from "../dataset-table";
import type { Part } from "./plan-query";
import { decidingFields, fieldOutput, type Output, type ResolvedQuery, type Test } from "./resolve-query";

export interface Statement {
  text: string;
  values: (string | string[] | number)[];
  /** After the outputs comes one more column: a character for each of these outputs, `0` where its cell is masked. */
  maskable: number[];
}

type Bind = (value: Statement["values"][number], sqlType: string) => string;

/** What `looseKey` drops. */
const PUNCTUATION = " !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";

function typeFor(field: Field, values: string[]): string {
  const fits = field.type !== "integer" || values.every((value) => /^-?\d{1,18}$/.test(value));
  return fits ? sqlTypes[field.type] : "numeric";
}

function testSql({ field, op, values }: Test, bind: Bind): string {
  const column = columnSql(field.id);
  const one = (): string => bind(values[0] ?? "", typeFor(field, values));
  const list = (): string => bind(values, `${typeFor(field, values)}[]`);
  switch (op) {
    case "in":
      return `${column} = ANY(${list()})`;
    case "not_in":
      return `(${column} = ANY(${list()})) IS NOT TRUE`;
    case "!=":
      return `${column} IS DISTINCT FROM ${one()}`;
    case "contains":
      return `strpos(lower(${column}), lower(${one()})) > 0`;
    case "loosely_in":
      return `translate(replace(lower(${column}), '&', 'and'), ${bind(PUNCTUATION, "text")}, '') = ANY(${list()})`;
    case "is_null":
      return `${column} IS NULL`;
    case "not_null":
      return `${column} IS NOT NULL`;
    case "=":
    case "<":
    case "<=":
    case ">":
    case ">=":
      return `${column} ${op} ${one()}`;
  }
}

function conditionTests(condition: Condition, fields: Field[]): Test[] {
  const field = fields.find(({ id }) => id === condition.field);
  if (!field) throw new Error("A scope tests a field that the dataset lacks.");
  if (condition.kind === "in") return [{ field, op: "in", values: condition.values }];
  const ends = [
    [">=", condition.low],
    ["<=", condition.high],
  ] as const;
  return ends.flatMap(([op, bound]) => (bound === undefined ? [] : { field, op, values: [bound] }));
}

function outputSql(output: Output): string {
  const column = output.field ? columnSql(output.field.id) : "*";
  if (output.kind === "field") return column;
  if (output.fn === "count_distinct") return `count(DISTINCT ${column})`;
  if (output.fn !== "median") return `${output.fn}(${column})`;
  // percentile_cont works in floating point. The mean of the two middle values is exact.
  const middle = (direction: string): string =>
    `percentile_disc(0.5) WITHIN GROUP (ORDER BY ${column} ${direction})::numeric`;
  return `(${middle("ASC")} + ${middle("DESC")}) * 0.5`;
}

function orderSql({ orderBy, groupBy }: ResolvedQuery): string[] {
  // Ties always break the same way, so that pages neither skip nor repeat a row.
  const keys = [...orderBy, ...(groupBy ?? []).map((field) => ({ by: fieldOutput(field), desc: false }))];
  const sql = keys.flatMap(({ by, desc }) =>
    (by.type === "text" ? [`lower(${outputSql(by)})`, outputSql(by)] : [outputSql(by)]).map(
      (key) => `${key} ${desc ? "DESC" : "ASC"} NULLS LAST`,
    ),
  );
  return groupBy ? sql : [...sql, ROW_COLUMN];
}

/**
 * Builds the statement from the parts that the tokens verified, so that a cell outside them is never selected (P5).
 * Every value is a parameter, and no expression can fail on a cell, so errors tell nothing of the data either.
 */
export function compileSql(
  dataset: { tableName: string; fields: Field[] },
  query: ResolvedQuery,
  parts: Part<unknown>[],
): Statement {
  const values: Statement["values"] = [];
  const bind: Bind = (value, sqlType) => `$${values.push(value)}::${sqlType}`;
  const compiled = new Map<Scope, string>();
  const scopeSql = (scope: Scope): string => {
    const tests = scope.flatMap((condition) => conditionTests(condition, dataset.fields));
    const sql = compiled.get(scope) ?? tests.map((test) => testSql(test, bind)).join(" AND ");
    compiled.set(scope, sql);
    return `(${sql})`;
  };
  const inSome = (some: Part<unknown>[]): string =>
    some.some(({ scope }) => scope.length === 0)
      ? "TRUE"
      : `(${some.map(({ scope }) => scopeSql(scope)).join(" OR ") || "FALSE"})`;
  const readable = (field: Field): string => inSome(parts.filter(({ fieldIds }) => fieldIds.includes(field.id)));

  const deciding = decidingFields(query);
  const masks = new Map<number, string>();
  const columns = query.outputs.map((output, at) => {
    const when = output.kind === "field" && !deciding.includes(output.field) ? readable(output.field) : "TRUE";
    if (when === "TRUE") return outputSql(output);
    masks.set(at, `CASE WHEN ${when} THEN '1' ELSE '0' END`);
    return `CASE WHEN ${when} THEN ${outputSql(output)} END`;
  });
  if (masks.size > 0) columns.push([...masks.values()].join(" || "));
  const where = new Set([
    ...(deciding.length > 0 ? deciding.map(readable) : [inSome(parts)]),
    ...query.tests.map((test) => testSql(test, bind)),
  ]);
  const groups = query.groupBy?.map(({ id }) => columnSql(id)) ?? [];
  const order = orderSql(query);
  const clauses = [
    `SELECT ${columns.join(", ")} FROM ${tableSql(dataset.tableName)} WHERE ${[...where].join(" AND ")}`,
    groups.length > 0 ? `GROUP BY ${groups.join(", ")}` : "",
    order.length > 0 ? `ORDER BY ${order.join(", ")}` : "",
    // One row past the limit tells whether there are more.
    `LIMIT ${bind(query.limit + 1, "bigint")} OFFSET ${bind(query.offset, "bigint")}`,
  ];
  return { text: clauses.filter(Boolean).join(" "), values, maskable: [...masks.keys()] };
}
