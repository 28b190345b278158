import { pipeline } from "node:stream/promises";
import pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import { z } from "zod";
import type { Field } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { currentWorkspaceId } from "../platform/actor";
import { type Db, inWorkspace, inWorkspaceRaw } from "../platform/database";
import { enqueue, handleJob, type JobHandler, type JobKind } from "../platform/jobs";
import { columnSql, newTableName, ROW_COLUMN, sqlTypes, tableSql } from "./dataset-table";

const ABANDONED_AFTER_MS = 12 * 3_600_000;
/** Far longer than a query can take between its plan and its last row. */
const RETIRED_AFTER_MS = 10 * 60_000;
const ESCAPES: Record<string, string> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };
const SPECIAL = /[\\\t\n\r]/;
const EACH_SPECIAL = new RegExp(SPECIAL, "g");
const PROGRAM_LIMIT_EXCEEDED = "54000";
const UNDEFINED_TABLE = "42P01";

type Batches = AsyncIterable<(string | null)[][]>;

function escapeText(cell: string): string {
  return SPECIAL.test(cell) ? cell.replace(EACH_SPECIAL, (found) => ESCAPES[found] ?? found) : cell;
}

async function* copyText(batches: Batches, fields: Field[], rowsBefore: number): AsyncGenerator<string> {
  const isText = fields.map(({ type }) => type === "text");
  let rowNumber = rowsBefore;
  for await (const rows of batches) {
    let text = "";
    for (const row of rows) {
      text += String(++rowNumber);
      for (let at = 0; at < row.length; at++) {
        const cell = row[at] ?? null;
        text += cell === null ? "\t\\N" : `\t${isText[at] ? escapeText(cell) : cell}`;
      }
      text += "\n";
    }
    yield text;
  }
}

const tableAbandoned: JobKind<{ tableName: string }> = {
  name: "table.abandoned",
  payload: z.object({ tableName: z.string() }),
};

export const dropAbandonedTable: JobHandler = handleJob(tableAbandoned, ({ tableName }) =>
  dropUnlessPublished(tableName),
);

export async function dropUnlessPublished(tableName: string): Promise<void> {
  await inWorkspace(async (db) => {
    if ((await db.dataset.count({ where: { tableName } })) === 0)
      await db.$executeRawUnsafe(`DROP TABLE IF EXISTS ${tableSql(tableName)}`);
  });
}

function dropLater(db: Db, tableName: string, afterMs: number): Promise<void> {
  return enqueue(db, tableAbandoned, { tableName }, { runAt: new Date(Date.now() + afterMs), key: tableName });
}

/** A query that was planned against the table must still find it. */
export function retireTable(db: Db, tableName: string): Promise<void> {
  return dropLater(db, tableName, RETIRED_AFTER_MS);
}

function columnList(fields: Field[]): string {
  return [ROW_COLUMN, ...fields.map(({ id }) => columnSql(id))].join(", ");
}

function explainFailure(error: unknown): never {
  const code = error instanceof pg.DatabaseError ? error.code : undefined;
  if (code === UNDEFINED_TABLE) throw new CarrelError("conflict", "The dataset was changed or deleted meanwhile.");
  if (code !== PROGRAM_LIMIT_EXCEEDED) throw error;
  throw new CarrelError(
    "too_large",
    "A row is over the limit of 8,160 bytes, where a filled cell takes up to 24 however long its text is. " +
      "Split the file's columns between two datasets.",
  );
}

interface Load {
  /** The fields that the batches' cells are for, in their order, if not all. The others are left empty. */
  filled?: Field[];
  /** A table whose rows come first. */
  earlier?: { tableName: string; fields: Field[] };
  signal?: AbortSignal;
}

/**
 * Loads rows into a new table. Postgres refuses COPY under row-level security, so the table is secured after the load,
 * in the same transaction: nobody else ever sees it unsecured. A job drops it if no dataset comes to name it, as after
 * a crash.
 */
export async function loadTable(
  fields: Field[],
  batches: Batches,
  { filled = fields, earlier, signal }: Load,
): Promise<{ tableName: string; rowCount: number }> {
  const tableName = newTableName();
  const table = tableSql(tableName);
  const columns = fields.map(({ id, type }) => `${columnSql(id)} ${sqlTypes[type]}`);
  const tenant = pg.escapeLiteral(currentWorkspaceId());
  await inWorkspace((db) => dropLater(db, tableName, ABANDONED_AFTER_MS));
  return inWorkspaceRaw(async (client) => {
    await client.query(`CREATE TABLE ${table} (${ROW_COLUMN} bigint NOT NULL, ${columns.join(", ")})`);
    let rowsBefore = 0;
    if (earlier) {
      const kept = columnList(earlier.fields);
      const copied = await client.query(
        `INSERT INTO ${table} (${kept}) SELECT ${kept} FROM ${tableSql(earlier.tableName)}`,
      );
      rowsBefore = copied.rowCount ?? 0;
    }
    const copy = client.query(copyFrom(`COPY ${table} (${columnList(filled)}) FROM STDIN WITH (FREEZE)`));
    await pipeline(copyText(batches, filled, rowsBefore), copy, { signal });
    await client.query(`
      ALTER TABLE ${table} ADD PRIMARY KEY (${ROW_COLUMN}), ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
      CREATE POLICY tenant ON ${table} USING ((SELECT app_tenant() = ${tenant}));
      ANALYZE ${table}`);
    return { tableName, rowCount: rowsBefore + copy.rowCount };
  }).catch(explainFailure);
}
