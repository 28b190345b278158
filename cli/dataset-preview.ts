import { createReadStream } from "node:fs";
import { access, constants, stat } from "node:fs/promises";
import { basename } from "node:path";
import { checkFileSize, type ImportOptions, type TablePreview } from "@/lib/data/table-preview";
import { type Cell, toCell } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { readTable } from "@/server/datasets/files/read-table";

/** Reads a file as an import would, without a server. With `all`, the preview holds every row. */
export async function previewFile(path: string, options: ImportOptions, all: boolean): Promise<TablePreview> {
  await checkFile(path);
  const table = await readTable({ name: basename(path), open: () => createReadStream(path) }, options);
  if (!all) return table.preview;
  const rows: Cell[][] = [];
  for await (const batch of table.batches()) {
    for (const row of batch) rows.push(table.preview.columns.map(({ type }, i) => toCell(row[i] ?? null, type)));
  }
  return { ...table.preview, rows };
}

async function checkFile(path: string): Promise<void> {
  const stats = await access(path, constants.R_OK)
    .then(() => stat(path))
    .catch((cause: unknown) => {
      const { code } = cause as NodeJS.ErrnoException;
      throw code === "ENOENT" || code === "ENOTDIR"
        ? new CarrelError("not_found", `There is no file at "${path}".`, { cause })
        : new CarrelError("invalid_input", `"${path}" cannot be opened (${code ?? "unknown cause"}).`, { cause });
    });
  if (stats.isDirectory()) throw new CarrelError("invalid_input", `"${path}" is a folder: give a file in it.`);
  if (!stats.isFile()) {
    throw new CarrelError("invalid_input", `"${path}" can be read only once: save it to a file first.`);
  }
  checkFileSize(basename(path), stats.size);
}
