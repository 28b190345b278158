import type { Field } from "@/lib/data/values";
import { columnSql, isLive, ROW_COLUMN, tableSql } from "../../datasets/dataset-table";
import { csvFileName, csvHeader, csvRows } from "../../datasets/export-csv";
import { inWorkspace, inWorkspaceRaw } from "../../platform/database";
import { pathPart, type ZipEntry } from "./write-zip";

const PAGE_CELLS = 50_000;

function asText({ id, type }: Field): string {
  return type === "timestamp" ? `replace(to_json(${columnSql(id)}) #>> '{}', '+00:00', 'Z')` : `${columnSql(id)}::text`;
}

/** A published table never changes, so its pages need no common snapshot. */
async function* csvOf(tableName: string, columns: Field[]): AsyncGenerator<string, void> {
  const text = `SELECT ${ROW_COLUMN}, ${columns.map(asText).join(", ")} FROM ${tableSql(tableName)}
    WHERE ${ROW_COLUMN} > $1 ORDER BY 1 LIMIT ${Math.ceil(PAGE_CELLS / columns.length)}`;
  yield csvHeader(columns);
  for (let after: string | null | undefined = "-1"; after;) {
    const query = { text, values: [after], rowMode: "array" as const };
    const rows: (string | null)[][] = (await inWorkspaceRaw((client) => client.query<(string | null)[]>(query))).rows;
    yield csvRows({ columns, rows: rows.map((row) => row.slice(1)), masked: [] });
    after = rows.at(-1)?.[0];
  }
}

/** Every cell of every uploaded dataset, under no grant. */
export async function* datasetEntries(): AsyncGenerator<ZipEntry, void> {
  const fields = { where: { removed: false }, orderBy: { position: "asc" } } as const;
  for (const { id } of await inWorkspace((db) => db.dataset.findMany({ orderBy: { createdAt: "asc" } }))) {
    const dataset = await inWorkspace(async (db) => {
      // Held, so that its fields and its table are of the same version.
      await db.$executeRaw`SELECT FROM "Dataset" WHERE id = ${id} FOR SHARE`;
      return db.dataset.findUnique({ where: { id }, include: { fields } });
    });
    if (!dataset || isLive(dataset)) continue;
    const path = `datasets/${pathPart(csvFileName(dataset.name), id)}`;
    yield { path, content: csvOf(dataset.tableName, dataset.fields) };
  }
}
