import type { Field, FieldType } from "@/lib/data/values";
import type { Db } from "../platform/database";
import { columnSql, ROW_COLUMN, tableSql } from "./dataset-table";

/** Postgres stores a row of at most 8,160 bytes. Its header and its number take up to 160. */
const ROW_BYTES = 8000;
/** The most that a cell takes of its row, with padding. Postgres moves a longer value out of the row. */
const CELL_BYTES: Record<FieldType, number> = { text: 24, decimal: 24, integer: 8, boolean: 8, date: 8, timestamp: 8 };
const PART_INFIX = "_part";

/** A real table, with every row's number and its cells for some of the fields. */
export interface TablePart {
  tableName: string;
  fields: Field[];
}

/** The tables that hold these fields whatever their cells are. When one will do, it has the name itself. */
export function tableParts(tableName: string, fields: Field[]): TablePart[] {
  let group: Field[] = [];
  let bytes = 0;
  const groups = [group];
  for (const field of fields) {
    if (bytes + CELL_BYTES[field.type] > ROW_BYTES) {
      groups.push((group = []));
      bytes = 0;
    }
    group.push(field);
    bytes += CELL_BYTES[field.type];
  }
  if (groups.length === 1) return [{ tableName, fields }];
  return groups.map((some, at) => ({ tableName: `${tableName}${PART_INFIX}${at + 1}`, fields: some }));
}

export function columnList(fields: Field[]): string {
  return [ROW_COLUMN, ...fields.map(({ id }) => columnSql(id))].join(", ");
}

/** Makes several parts read as one table. A left join on a primary key is skipped by a query that uses none of its fields. */
export function createViewSql(tableName: string, parts: TablePart[]): string {
  const from = parts.map((part, at) =>
    at === 0 ? tableSql(part.tableName) : `LEFT JOIN ${tableSql(part.tableName)} USING (${ROW_COLUMN})`,
  );
  return `CREATE VIEW ${tableSql(tableName)} WITH (security_invoker) AS
    SELECT ${columnList(parts.flatMap(({ fields }) => fields))} FROM ${from.join(" ")}`;
}

/** Drops a table, or a view and its parts, if it is there. The view goes first, since a query locks it first. */
export async function dropTable(db: Db, tableName: string): Promise<void> {
  const parts = await db.$queryRaw<{ name: string }[]>`
    SELECT tablename::text AS name FROM pg_tables
    WHERE schemaname = 'datasets' AND starts_with(tablename, ${tableName + PART_INFIX})`;
  await db.$executeRawUnsafe(`DROP ${parts.length > 0 ? "VIEW" : "TABLE"} IF EXISTS ${tableSql(tableName)}`);
  for (const { name } of parts) await db.$executeRawUnsafe(`DROP TABLE IF EXISTS ${tableSql(name)}`);
}

/** Names for `dropTable`: all of the workspace's, also those that no dataset names. Only its policy says whose a table is. */
export async function workspaceTables(db: Db): Promise<string[]> {
  const rows = await db.$queryRaw<{ name: string }[]>`
    SELECT DISTINCT split_part(tablename::text, ${PART_INFIX}, 1) AS name FROM pg_policies
    WHERE schemaname = 'datasets' AND strpos(qual, quote_literal(app_tenant())) > 0`;
  return rows.map(({ name }) => name);
}
