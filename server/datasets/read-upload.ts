import { isDeepStrictEqual } from "node:util";
import { inWorkspace } from "../platform/database";
import type { ReadOptions } from "./files/plan-columns";
import { type Findings, readTable, type Table } from "./files/read-table";
import { openUpload } from "./uploads";

/** An update reads its file twice: alone, and then as its dataset's types. */
const READINGS_KEPT = 2;

type Kept = { options: ReadOptions; findings: Findings }[];

/** Reads the whole file, and keeps what was found with the upload. */
export async function readUpload(uploadId: string, options: ReadOptions, signal?: AbortSignal): Promise<Table> {
  const file = await openUpload(uploadId);
  const table = await readTable(file, options, signal);
  const kept: Kept = [{ options, findings: table.findings }, ...(JSON.parse(file.findings) as Kept)];
  const data = { findings: JSON.stringify(kept.slice(0, READINGS_KEPT)), progress: 0 };
  await inWorkspace((db) => db.upload.updateMany({ where: { id: uploadId }, data }));
  return table;
}

/** Goes straight to the rows when a preview had the same options. The table's preview then has no rows. */
export async function rereadUpload(uploadId: string, options: ReadOptions, signal?: AbortSignal): Promise<Table> {
  const file = await openUpload(uploadId);
  const known = (JSON.parse(file.findings) as Kept).find((each) => isDeepStrictEqual(each.options, options));
  return readTable(file, options, signal, known?.findings);
}
