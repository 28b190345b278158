import type { FieldType } from "@/lib/data/values";
import { columnSql, sqlTypes } from "../dataset-table";
import type { Comparison, Test, Value } from "./resolved-query";

export type Parameter = string | (string | null)[] | number;

/** Writes values and tests as SQL, collecting the parameters. Nothing of a user's becomes part of the text. */
export interface SqlWriter {
  parameters: Parameter[];
  bind: (parameter: Parameter, sqlType: string) => string;
  value: (value: Value) => string;
  test: (test: Test) => string;
}

/** What `looseKey` drops. */
const PUNCTUATION = " !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";

/** A dataset has this name both as a table and as the rows of it that may be read. */
export function sourceSql(source: number): string {
  return `s${source}`;
}

function typeFor(type: FieldType, values: string[]): string {
  const fits = type !== "integer" || values.every((value) => /^-?\d{1,18}$/.test(value));
  return fits ? sqlTypes[type] : "numeric";
}

function valueSql(value: Value, writer: SqlWriter): string {
  if (value.kind === "field") return `${sourceSql(value.source)}.${columnSql(value.field.id)}`;
  if (value.kind === "number") return writer.bind(value.canonical, "numeric");
  const [first = "*", ...rest] = value.args.map(writer.value);
  if (value.kind === "bucket") return `date_trunc(${writer.bind(value.unit, "text")}, ${first}::timestamp)::date`;
  // As numeric, so that whole numbers neither overflow nor lose their remainder. A division by zero gives no value.
  if (value.kind === "arithmetic")
    return `(${[`${first}::numeric`, ...rest.map((each) => (value.op === "/" ? `nullif(${each}, 0)` : each))].join(` ${value.op} `)})`;
  if (value.fn === "count_distinct") return `count(DISTINCT ${first})`;
  if (value.fn !== "median") return `${value.fn}(${first})`;
  // percentile_cont works in floating point. The mean of the two middle values is exact.
  const middle = (direction: string): string =>
    `percentile_disc(0.5) WITHIN GROUP (ORDER BY ${first} ${direction})::numeric`;
  return `((${middle("ASC")} + ${middle("DESC")}) * 0.5)`;
}

function comparisonSql({ subject, op, values }: Comparison, { bind, value }: SqlWriter): string {
  const sql = value(subject);
  const one = (): string => bind(values[0] ?? "", typeFor(subject.type, values));
  const list = (): string => bind(values, `${typeFor(subject.type, values)}[]`);
  switch (op) {
    case "in":
      return `${sql} = ANY(${list()})`;
    case "not_in":
      return `(${sql} = ANY(${list()})) IS NOT TRUE`;
    case "!=":
      return `${sql} IS DISTINCT FROM ${one()}`;
    case "contains":
      return `strpos(lower(${sql}), lower(${one()})) > 0`;
    case "loosely_in":
      return `translate(replace(lower(${sql}), '&', 'and'), ${bind(PUNCTUATION, "text")}, '') = ANY(${list()})`;
    case "is_null":
      return `${sql} IS NULL`;
    case "not_null":
      return `${sql} IS NOT NULL`;
    case "=":
    case "<":
    case "<=":
    case ">":
    case ">=":
      return `${sql} ${op} ${one()}`;
  }
}

function testSql(test: Test, writer: SqlWriter): string {
  if (test.kind === "comparison") return comparisonSql(test, writer);
  const joined = `(${test.tests.map(writer.test).join(test.kind === "or" ? " OR " : " AND ")})`;
  // A test on an empty cell fails, so its opposite holds.
  return test.kind === "not" ? `(${joined} IS NOT TRUE)` : joined;
}

export function sqlWriter(): SqlWriter {
  // Each is written once: Postgres knows a column for one of its groups only when their parameters are the same.
  const written = new Map<Value | Test, string>();
  const once = (key: Value | Test, write: () => string): string => {
    const sql = written.get(key) ?? write();
    written.set(key, sql);
    return sql;
  };
  const writer: SqlWriter = {
    parameters: [],
    bind: (parameter, sqlType) => `$${writer.parameters.push(parameter)}::${sqlType}`,
    value: (value) => once(value, () => valueSql(value, writer)),
    test: (test) => once(test, () => testSql(test, writer)),
  };
  return writer;
}
