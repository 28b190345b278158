import pg from "pg";
import { z } from "zod";
import type { Relation } from "@/lib/data/outside-connection";
import { CarrelError } from "@/lib/errors";

const MAX_LISTED = 5000;

const KINDS = { r: "table", p: "table", f: "table", v: "view", m: "view" } as const;

const FROM_READABLE = `
  FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
  WHERE c.relkind IN ('r', 'p', 'f', 'v', 'm') AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
    AND has_schema_privilege(n.oid, 'USAGE') AND has_any_column_privilege(c.oid, 'SELECT')`;

/** A domain is followed down to the type that it is made from. */
const COLUMNS = `
  WITH RECURSIVE typed AS (
    SELECT attnum, atttypid AS type FROM pg_catalog.pg_attribute WHERE attrelid = $1 AND attnum > 0 AND NOT attisdropped
    UNION ALL
    SELECT attnum, t.typbasetype FROM typed JOIN pg_catalog.pg_type t ON t.oid = type AND t.typtype = 'd'
  )
  SELECT a.attname AS name, a.attnum AS number, format_type(a.atttypid, a.atttypmod) AS "outsideType",
    CASE WHEN t.typtype = 'e' THEN 'enum'
      WHEN t.typnamespace = 'pg_catalog'::regnamespace OR t.typname = 'citext' THEN t.typname::text
      ELSE '' END AS "baseType",
    has_column_privilege(a.attrelid, a.attnum, 'SELECT') AS "isReadable"
  FROM typed JOIN pg_catalog.pg_type t ON t.oid = type AND t.typtype <> 'd'
    JOIN pg_catalog.pg_attribute a ON a.attrelid = $1 AND a.attnum = typed.attnum
  ORDER BY a.attnum`;

const listedSchema = z.object({ schema: z.string(), table: z.string(), kind: z.enum(["r", "p", "f", "v", "m"]) });
const foundSchema = z.object({ oid: z.string().regex(/^\d+$/), canWrite: z.boolean() });
const columnSchema = z.object({
  name: z.string().max(300),
  /** It stays through a rename, and no later column of the table gets it. */
  number: z.int(),
  outsideType: z.string().max(1000),
  baseType: z.string(),
  isReadable: z.boolean(),
});
export type OutsideColumn = z.infer<typeof columnSchema>;

export interface Shape {
  /** Another one means that another table has taken the name. */
  oid: string;
  canWrite: boolean;
  columns: OutsideColumn[];
}

export function relationSql({ schema, table }: Relation): string {
  return `${pg.escapeIdentifier(schema)}.${pg.escapeIdentifier(table)}`;
}

export async function listRelations(client: pg.Client): Promise<(Relation & { kind: "table" | "view" })[]> {
  const { rows } = await client.query(`
    SELECT n.nspname AS schema, c.relname AS table, c.relkind AS kind ${FROM_READABLE}
    ORDER BY c.relispartition, 1, 2 LIMIT ${MAX_LISTED}`);
  return rows.map((row) => listedSchema.parse(row)).map((row) => ({ ...row, kind: KINDS[row.kind] }));
}

/** Takes a reader's lock first, so that no column can be renamed or retyped before the transaction ends. */
export async function holdShape(client: pg.Client, relation: Relation): Promise<Shape> {
  await client.query(`SELECT FROM ${relationSql(relation)} LIMIT 0`);
  const { rows } = await client.query(
    `SELECT c.oid::text, has_table_privilege(c.oid, 'INSERT, UPDATE, DELETE') AS "canWrite" ${FROM_READABLE}
      AND n.nspname::text = $1 AND c.relname::text = $2`,
    [relation.schema, relation.table],
  );
  if (rows.length === 0) {
    throw new CarrelError("invalid_input", "That is not an ordinary table or view.");
  }
  const found = foundSchema.parse(rows[0]);
  const columns = await client.query(COLUMNS, [found.oid]);
  return { ...found, columns: columns.rows.map((row) => columnSchema.parse(row)) };
}
