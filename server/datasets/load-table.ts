import { pipeline } from "node:stream/promises";
import pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import { z } from "zod";
import type { Field } from "@/lib/data/values";
import { currentWorkspaceId } from "../platform/actor";
import { inWorkspace, inWorkspaceRaw } from "../platform/database";
import { enqueue, handleJob, type JobHandler, type JobKind } from "../platform/jobs";
import { columnSql, newTableName, ROW_COLUMN, sqlTypes, tableSql } from "./dataset-table";

const ABANDONED_AFTER_MS = 12 * 3_600_000;
const ESCAPES: Record<string, string> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };

type Batches = AsyncIterable<(string | null)[][]>;

async function* copyText(batches: Batches): AsyncGenerator<string> {
  let rowNumber = 0;
  for await (const rows of batches) {
    let text = "";
    for (const row of rows) {
      text += String(++rowNumber);
      for (const cell of row) text += `\t${cell?.replace(/[\\\t\n\r]/g, (found) => ESCAPES[found] ?? found) ?? "\\N"}`;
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

/**
 * Loads rows into a new table and returns its name. Postgres refuses COPY under row-level security, so the table is
 * secured after the load, in the same transaction: nobody else ever sees it unsecured. A job drops it if no dataset
 * comes to name it, as after a crash.
 */
export async function loadTable(fields: Field[], batches: Batches, signal?: AbortSignal): Promise<string> {
  const tableName = newTableName();
  const table = tableSql(tableName);
  const columns = fields.map(({ id, type }) => `${columnSql(id)} ${sqlTypes[type]}`);
  const tenant = pg.escapeLiteral(currentWorkspaceId());
  await inWorkspace((db) =>
    enqueue(db, tableAbandoned, { tableName }, { runAt: new Date(Date.now() + ABANDONED_AFTER_MS) }),
  );
  await inWorkspaceRaw(async (client) => {
    await client.query(`CREATE TABLE ${table} (${ROW_COLUMN} bigint NOT NULL, ${columns.join(", ")})`);
    await pipeline(copyText(batches), client.query(copyFrom(`COPY ${table} FROM STDIN WITH (FREEZE)`)), { signal });
    await client.query(`
      ALTER TABLE ${table} ADD PRIMARY KEY (${ROW_COLUMN}), ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
      CREATE POLICY tenant ON ${table} USING ((SELECT app_tenant() = ${tenant}));
      ANALYZE ${table}`);
  });
  return tableName;
}
