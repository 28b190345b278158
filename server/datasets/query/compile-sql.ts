import type { Condition, Scope } from "@/lib/data/scope";
import type { Field } from "@/lib/data/values";
import { columnSql, ROW_COLUMN, sqlTypes, tableSql } from "../dataset-table";
import type { Part, Plan, SourcePlan } from "./plan-query";
import { fieldValue, type ResolvedQuery, subjectsOf, type Test } from "./resolved-query";
import { type Parameter, sourceSql, type SqlWriter, sqlWriter } from "./sql-writer";
import { whereScope } from "./where-scope";

export interface Statement {
  text: string;
  values: Parameter[];
  /** After the outputs comes one more column: a character for each of these outputs, `0` where its cell is masked. */
  maskable: number[];
}

export type Row = (string | null)[];

/** A live dataset's rows: its table, for a statement that runs in its database, or what `compileCopy` read from it. */
export type LiveRows = { kind: "table"; sql: string } | { kind: "copy"; rows: Row[] };
type LiveSources = ReadonlyMap<number, LiveRows>;

function conditionTests(condition: Condition, fields: Field[], source: number): Test[] {
  const field = fields.find(({ id }) => id === condition.field);
  if (!field) throw new Error("A scope tests a field that the dataset lacks.");
  const on = { kind: "comparison", subject: fieldValue(source, field) } as const;
  if (condition.kind === "in") return [{ ...on, op: "in", values: condition.values }];
  const ends = [
    [">=", condition.low],
    ["<=", condition.high],
  ] as const;
  return ends.flatMap(([op, bound]) => (bound === undefined ? [] : { ...on, op, values: [bound] }));
}

function holders({ parts }: SourcePlan<unknown>, field: Field): Part<unknown>[] {
  return parts.filter(({ fieldIds }) => fieldIds.includes(field.id));
}

function holdsAllRows(parts: Part<unknown>[]): boolean {
  return parts.some(({ scope }) => scope.length === 0);
}

/** All that the rest of the statement sees of a dataset: the rows that count, with each unreadable cell blanked. */
function readableSql(
  plan: SourcePlan<unknown>,
  source: number,
  writer: SqlWriter,
  { fence, liveTable }: { fence?: Scope; liveTable?: string },
): string {
  const { dataset, parts, deciding, listed } = plan;
  const tests = new Map(
    parts.map((part): [Part<unknown>, Test] => [
      part,
      { kind: "and", tests: part.scope.flatMap((each) => conditionTests(each, dataset.fields, source)) },
    ]),
  );
  const inSome = (some: Part<unknown>[]): string => {
    if (holdsAllRows(some)) return "TRUE";
    return `(${[...tests].flatMap(([part, test]) => (some.includes(part) ? writer.test(test) : [])).join(" OR ") || "FALSE"})`;
  };
  const masked = listed.map((field) => {
    const [column, holding] = [columnSql(field.id), holders(plan, field)];
    return holdsAllRows(holding) ? column : `CASE WHEN ${inSome(holding)} THEN ${column} END AS ${column}`;
  });
  const flags = maskedFields(plan).map((field) => `CASE WHEN ${inSome(holders(plan, field))} THEN '1' ELSE '0' END`);
  const columns = [
    ...(liveTable ? [] : [ROW_COLUMN]),
    ...deciding.map(({ id }) => columnSql(id)),
    ...masked,
    ...(flags.length > 0 ? [`ARRAY[${flags.join(", ")}] AS shown`] : []),
  ];
  const rows = new Set(deciding.length > 0 ? deciding.map((field) => inSome(holders(plan, field))) : [inSome(parts)]);
  for (const test of fence?.flatMap((each) => conditionTests(each, dataset.fields, source)) ?? [])
    rows.add(writer.test(test));
  const name = sourceSql(source);
  return `(SELECT ${columns.join(", ")} FROM ${liveTable ?? tableSql(dataset.tableName)} ${name} WHERE ${[...rows].join(" AND ")}${fence ? " OFFSET 0" : ""}) ${name}`;
}

function maskedFields(plan: SourcePlan<unknown>): Field[] {
  return plan.dataset.fields.filter((field) => plan.listed.includes(field) && !holdsAllRows(holders(plan, field)));
}

/** In the dataset's order, so that the outside database cannot learn the query's. */
function copiedFields({ dataset, deciding, listed }: SourcePlan<unknown>): Field[] {
  return dataset.fields.filter((field) => deciding.includes(field) || listed.includes(field));
}

/** Reads a live dataset's readable rows, each with its masks last. Only a query that counts or lists them needs repeats. */
export function compileCopy(
  query: ResolvedQuery,
  plan: SourcePlan<unknown>,
  liveTable: string,
  limit: number,
): Statement {
  const writer = sqlWriter();
  const fields = copiedFields(plan);
  const inOrder = (some: Field[]): Field[] => fields.filter((field) => some.includes(field));
  const from = readableSql({ ...plan, deciding: inOrder(plan.deciding), listed: inOrder(plan.listed) }, 0, writer, {
    liveTable,
  });
  const needsRepeats = !query.groupBy || query.outputs.some(({ value }) => value.kind === "aggregate");
  const masks = maskedFields(plan).length > 0 ? "array_to_string(shown, '')" : "''::text";
  const columns = [...fields.map(({ id }) => columnSql(id)), masks].join(", ");
  const text = `SELECT ${needsRepeats ? "" : "DISTINCT "}${columns} FROM ${from} LIMIT ${writer.bind(limit + 1, "bigint")}`;
  return { text, values: writer.parameters, maskable: [] };
}

/** As `readableSql`, from a copy of its rows. */
function copySql(plan: SourcePlan<unknown>, source: number, writer: SqlWriter, rows: Row[]): string {
  const fields = copiedFields(plan);
  const arrays = [...fields.map(({ type }) => sqlTypes[type]), "text"].map((type, at) =>
    writer.bind(
      rows.map((row) => row[at] ?? null),
      `${type}[]`,
    ),
  );
  const names = fields.map(({ id }) => columnSql(id));
  const columns = [...names, "string_to_array(masks, NULL) AS shown"].join(", ");
  return `(SELECT ${columns} FROM ROWS FROM (${arrays.map((array) => `unnest(${array})`).join(", ")}) copied(${[...names, "masks"].join(", ")})) ${sourceSql(source)}`;
}

function fromSql({ query, sources }: Plan<unknown>, writer: SqlWriter, live: LiveSources): string {
  // Postgres may try a condition before the scopes. Arithmetic can overflow, and that error would tell of an
  // unreadable cell, so OFFSET 0 makes the scopes come first, and with them the conditions that narrow the label (P6).
  const isFenced = [...query.tests, ...query.having].flatMap(subjectsOf).some(({ kind }) => kind === "arithmetic");
  const tables = sources.map((plan, source) => {
    const rows = live.get(source);
    // A view's column can be any expression, so any condition on it can fail.
    const mayFail = isFenced || (rows && [query.tests, query.having, query.joins].some(({ length }) => length > 0));
    const fence = mayFail ? whereScope(query.tests, source) : undefined;
    const table =
      rows?.kind === "copy"
        ? copySql(plan, source, writer, rows.rows)
        : readableSql(plan, source, writer, { fence, liveTable: rows?.sql });
    const joined = query.joins[source - 1];
    if (!joined) return table;
    const keys = joined.on.map((pair) => pair.map(writer.value).join(" = "));
    return `${joined.keepsUnmatched ? "LEFT JOIN" : "JOIN"} ${table} ON ${keys.join(" AND ")}`;
  });
  return tables.join(" ");
}

function orderSql({ query: { orderBy, groupBy } }: Plan<unknown>, writer: SqlWriter, ties: string[]): string[] {
  // Ties always break the same way, so that pages neither skip nor repeat a row.
  const keys = [...orderBy, ...(groupBy ?? []).map((value) => ({ value, desc: false }))].flatMap(({ value, desc }) => {
    const sql = writer.value(value);
    return (value.type === "text" ? [`lower(${sql})`, sql] : [sql]).map(
      (key) => `${key} ${desc ? "DESC" : "ASC"} NULLS LAST`,
    );
  });
  return groupBy ? keys : [...keys, ...ties];
}

/** Builds the statement from the parts that the tokens verified, so that a cell outside them is never selected (P5). */
export function compileSql(plan: Plan<unknown>, live: LiveSources = new Map()): Statement {
  const { outputs, tests, groupBy = [], having, limit, offset } = plan.query;
  const writer = sqlWriter();
  const maskedBySource = plan.sources.map(maskedFields);
  const masks = outputs.flatMap(({ value }, at) => {
    if (value.kind !== "field") return [];
    const place = maskedBySource[value.source]?.indexOf(value.field) ?? -1;
    // A left join's unmatched row has empty cells, not masked ones.
    return place < 0 ? [] : { at, sql: `coalesce(${sourceSql(value.source)}.shown[${place + 1}], '1')` };
  });
  const flags = masks.length > 0 ? [`array_to_string(ARRAY[${masks.map(({ sql }) => sql).join(", ")}], '')`] : [];
  // A live table's key or physical order would tell of unreadable cells, so its rows go by what the reader is given.
  const ties =
    live.size > 0
      ? [...outputs, ...flags].map((_, at) => String(at + 1))
      : plan.sources.map((_, source) => `${sourceSql(source)}.${ROW_COLUMN}`);
  const clause = (keyword: string, items: string[], separator: string): string =>
    items.length > 0 ? `${keyword} ${items.join(separator)}` : "";
  const clauses = [
    `SELECT ${[...outputs.map(({ value }) => writer.value(value)), ...flags].join(", ")} FROM ${fromSql(plan, writer, live)}`,
    clause("WHERE", tests.map(writer.test), " AND "),
    clause("GROUP BY", groupBy.map(writer.value), ", "),
    clause("HAVING", having.map(writer.test), " AND "),
    clause("ORDER BY", orderSql(plan, writer, ties), ", "),
    // One row past the limit tells whether there are more.
    `LIMIT ${writer.bind(limit + 1, "bigint")} OFFSET ${writer.bind(offset, "bigint")}`,
  ];
  return { text: clauses.filter(Boolean).join(" "), values: writer.parameters, maskable: masks.map(({ at }) => at) };
}
