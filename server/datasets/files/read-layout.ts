import { LayoutError, SPLITTING_OPTIONS } from "@/lib/data/table-preview";
import { CarrelError } from "@/lib/errors";
import { kindOf } from "./cell-shape";
import { headerNames } from "./column-names";
import { findHeader, type Header, headsValues } from "./find-header";
import { extent, filledCells, type Notice, type RawRecord, type RecordSource } from "./records";
import { listRecords, quote } from "./wording";

export interface Layout extends Header {
  /** The header's name for each cell of a row, perhaps empty. */
  names: string[];
  warnings: string[];
}

const HEAD_ROWS = 200;
const HEAD_CHARS = 4_000_000;

/** Where the table starts, and what its columns are called. */
export async function readLayout(source: RecordSource, fileName: string, headerRow?: number): Promise<Layout> {
  const { head, chosen } = await readHead(source, headerRow ?? 0);
  if (head.length === 0) throw new CarrelError("invalid_input", `${quote(fileName)} is empty.`);
  if (headerRow && !chosen) {
    throw new LayoutError(
      "invalid_input",
      `Row ${headerRow} cannot be the header: it is empty or past the end.`,
      SPLITTING_OPTIONS,
    );
  }
  const header =
    headerRow === undefined ? findHeader(head) : { rows: chosen ? [chosen] : [], dataStart: headerRow + 1 };
  const [top] = header.rows;
  const above = head.filter(({ number }) => number < (top?.number ?? header.dataStart));
  const warnings = above.length > 0 ? [`Set aside above the table: ${listRecords(above)}.`] : [];
  if (headerRow === undefined) warnings.push(...doubts(header, head));
  return { ...header, names: headerNames(header.rows), warnings };
}

async function readHead(source: RecordSource, wanted: number): Promise<{ head: RawRecord[]; chosen?: RawRecord }> {
  const head: RawRecord[] = [];
  let chosen: RawRecord | undefined;
  let chars = 0;
  for await (const batch of source.records()) {
    for (const record of batch) {
      const isFull = head.length >= HEAD_ROWS || (chars > HEAD_CHARS && head.length > 10);
      if (isFull && record.number > wanted) return { head, chosen };
      if (extent(record) === 0) continue;
      if (record.number === wanted) chosen = record;
      if (isFull) continue;
      head.push(record);
      chars += record.cells.join().length;
    }
  }
  return { head, chosen };
}

function doubts({ rows, dataStart }: Header, head: RawRecord[]): string[] {
  const [top] = rows;
  const remedy = "If that is wrong, set the header row";
  if (!top) return [`The first row looks like data, so the columns are numbered. ${remedy}.`];
  if (rows.length > 1) return [`The names were joined from ${listRecords(rows)}. ${remedy}.`];
  const data = head.filter(({ number }) => number >= dataStart).filter((row) => !repeats(row, top));
  const recurs = top.cells.some((name, i) => name !== "" && data.some(({ cells }) => cells[i] === name));
  const holdsValues = filledCells(top).some((name) => /\w@\w/.test(name) || /number|date/.test(kindOf(name)));
  const blendsIn = data.length > 0 && !headsValues([top, ...data], 0);
  return recurs || holdsValues || blendsIn
    ? [`The names were taken from ${listRecords(rows)}. If it is data, set the header row to 0.`]
    : [];
}

function repeats({ cells }: RawRecord, header: RawRecord): boolean {
  return cells[0] === header.cells[0] && cells.length > 1 && header.cells.every((name, i) => name === (cells[i] ?? ""));
}

/** The records from the start of the data up to `lastRecord`, less the empty ones and any repeat of the header. */
export async function* bodyRows(
  source: RecordSource,
  layout: Layout,
  lastRecord: number,
  notice?: Notice,
): AsyncGenerator<RawRecord[]> {
  const isData = (record: RawRecord): boolean => {
    if (extent(record) === 0) {
      notice?.("an empty row was set aside", record.line);
      return false;
    }
    if (record.number < layout.dataStart || record.number > lastRecord) return false;
    for (const header of layout.rows) {
      if (!repeats(record, header)) continue;
      notice?.("a repeat of the header was set aside", record.line);
      return false;
    }
    return true;
  };
  for await (const batch of source.records(notice)) yield batch.filter(isData);
}
