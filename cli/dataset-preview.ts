import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { checkFileSize, type ImportOptions, type TablePreview } from "@/lib/data/table-preview";
import { type Cell, toCell } from "@/lib/data/values";
import { readTable } from "@/server/datasets/files/read-table";
import { checkFile } from "./read-file";

/** Reads a file as an import would, without a server. With `all`, the preview holds every row. */
export async function previewFile(path: string, options: ImportOptions, all: boolean): Promise<TablePreview> {
  checkFileSize(basename(path), await checkFile(path));
  const table = await readTable({ name: basename(path), open: () => createReadStream(path) }, options);
  if (!all) return table.preview;
  const rows: Cell[][] = [];
  for await (const batch of table.batches()) {
    for (const row of batch) rows.push(table.preview.columns.map(({ type }, i) => toCell(row[i] ?? null, type)));
  }
  return { ...table.preview, rows };
}
