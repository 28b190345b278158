import Papa from "papaparse";
import { type ImportOptions, PREVIEW_ROWS, type TablePreview } from "@/lib/data/table-preview";
import { canonicalValue, type FieldType, toCell } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";

/** A file that can be read from its start any number of times. */
export interface TableFile {
  name: string;
  open(): AsyncIterable<Uint8Array>;
}

export interface Table {
  preview: TablePreview;
  /** Every data row, as canonical values. */
  batches(): AsyncIterable<(string | null)[][]>;
}

const TYPES: FieldType[] = ["integer", "decimal", "boolean", "date", "timestamp"];

export async function readTable(file: TableFile, options: ImportOptions, signal?: AbortSignal): Promise<Table> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of file.open()) chunks.push(chunk);
  signal?.throwIfAborted();
  const text = new TextDecoder().decode(Buffer.concat(chunks));
  const parsed = Papa.parse<string[]>(text, { delimiter: options.separator, skipEmptyLines: true });
  const [names, ...records] = parsed.data;
  if (!names) throw new CarrelError("invalid_input", `"${file.name}" is empty.`);
  const columns = names.map((name, i) => ({
    name,
    type: TYPES.find((type) => records.every((row) => !row[i] || canonicalValue(row[i], type))) ?? "text",
    suggestLock: /salary/i.test(name),
  }));
  const rows = records.map((row) => columns.map(({ type }, i) => (row[i] && canonicalValue(row[i], type)) || null));
  return {
    preview: {
      columns,
      rowCount: rows.length,
      rows: rows.slice(0, PREVIEW_ROWS).map((row) => columns.map(({ type }, i) => toCell(row[i] ?? null, type))),
      warnings: [],
      questions: [],
      detected: { encoding: "utf-8", separator: parsed.meta.delimiter, headerRow: 1 },
    },
    async *batches() {
      yield await Promise.resolve(rows);
    },
  };
}
