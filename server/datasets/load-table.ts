import pg from "pg";
import { z } from "zod";
import type { Field } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { currentWorkspaceId } from "../platform/actor";
import { type Db, inWorkspace, inWorkspaceRaw } from "../platform/database";
import { enqueue, handleJob, type JobHandler, type JobKind } from "../platform/jobs";
import { type Batches, copyRows } from "./copy-rows";
import { columnSql, newTableName, ROW_COLUMN, sqlTypes, tableSql } from "./dataset-table";
import { columnList, createViewSql, dropTable, tableParts } from "./table-parts";

const ABANDONED_AFTER_MS = 12 * 3_600_000;
/** Far longer than a query can take between its plan and its last row. */
const RETIRED_AFTER_MS = 10 * 60_000;
const UNDEFINED_TABLE = "42P01";

const tableAbandoned: JobKind<{ tableName: string }> = {
  name: "table.abandoned",
  payload: z.object({ tableName: z.string() }),
};

export const dropAbandonedTable: JobHandler = handleJob(tableAbandoned, ({ tableName }) =>
  dropUnlessPublished(tableName),
);

export async function dropUnlessPublished(tableName: string): Promise<void> {
  await inWorkspace(async (db) => {
    if ((await db.dataset.count({ where: { tableName } })) === 0) await dropTable(db, tableName);
  });
}

function dropLater(db: Db, tableName: string, afterMs: number): Promise<void> {
  return enqueue(db, tableAbandoned, { tableName }, { runAt: new Date(Date.now() + afterMs), key: tableName });
}

/** A query that was planned against the table must still find it. */
export function retireTable(db: Db, tableName: string): Promise<void> {
  return dropLater(db, tableName, RETIRED_AFTER_MS);
}

function explainFailure(error: unknown): never {
  if (error instanceof pg.DatabaseError && error.code === UNDEFINED_TABLE)
    throw new CarrelError("conflict", "The dataset was changed or deleted meanwhile.");
  throw error;
}

interface Load {
  /** The fields that the batches' cells are for, in their order, if not all. The others are left empty. */
  filled?: Field[];
  /** A table whose rows come first. */
  earlier?: { tableName: string; fields: Field[] };
  signal?: AbortSignal;
}

/**
 * Loads rows into a new table, or into several behind a view when one might not hold a row. Postgres refuses COPY under
 * row-level security, so a table is secured after the load, in the same transaction: nobody else ever sees it
 * unsecured. A job drops it if no dataset comes to name it, as after a crash.
 */
export async function loadTable(
  fields: Field[],
  batches: Batches,
  { filled = fields, earlier, signal }: Load,
): Promise<{ tableName: string; rowCount: number }> {
  const tableName = newTableName();
  const parts = tableParts(tableName, fields);
  const tenant = pg.escapeLiteral(currentWorkspaceId());
  await inWorkspace((db) => dropLater(db, tableName, ABANDONED_AFTER_MS));
  return inWorkspaceRaw(async (client) => {
    let rowsBefore = 0;
    for (const part of parts) {
      const table = tableSql(part.tableName);
      const columns = part.fields.map(({ id, type }) => `${columnSql(id)} ${sqlTypes[type]}`);
      await client.query(`CREATE TABLE ${table} (${ROW_COLUMN} bigint NOT NULL, ${columns.join(", ")})`);
      if (!earlier) continue;
      signal?.throwIfAborted();
      const kept = columnList(part.fields.filter(({ id }) => earlier.fields.some((old) => old.id === id)));
      const copied = await client.query(
        `INSERT INTO ${table} (${kept}) SELECT ${kept} FROM ${tableSql(earlier.tableName)}`,
      );
      rowsBefore = copied.rowCount ?? 0;
    }
    const rowCount = await copyRows(client, parts, batches, { filled, rowsBefore, signal });
    for (const table of parts.map((part) => tableSql(part.tableName))) {
      await client.query(`
        ALTER TABLE ${table} ADD PRIMARY KEY (${ROW_COLUMN}), ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
        CREATE POLICY tenant ON ${table} USING ((SELECT app_tenant() = ${tenant}));
        ANALYZE ${table}`);
    }
    if (parts.length > 1) await client.query(createViewSql(tableName, parts));
    const { rows } = await client.query<{ held: boolean }>("SELECT hold_workspace() AS held");
    if (!rows[0]?.held) throw new CarrelError("not_found", "The workspace was deleted meanwhile.");
    return { tableName, rowCount };
  }).catch(explainFailure);
}
