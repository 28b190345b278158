import { setImmediate } from "node:timers/promises";
import { type ImportOptions, LayoutError, MAX_SHEET_CELLS } from "@/lib/data/table-preview";
import { CarrelError } from "@/lib/errors";
import { findSheet, otherSheets } from "./find-sheet";
import { openArchive } from "./open-archive";
import type { OpenedFile } from "./opened-file";
import { bodyRows, readLayout } from "./read-layout";
import { readSheet, type Sheet } from "./read-sheet";
import { readWorkbook, tooManyCells, type Workbook } from "./read-workbook";
import { filledCells, padCells, type RawRecord, type RecordSource } from "./records";
import { surveyTable } from "./survey-table";
import type { TableFile } from "./table-file";
import { gatherNotices, quote } from "./wording";

const BATCH_CELLS = 20_000;

/** Parses one sheet of an XLSX workbook, once. Every later pass reads its rows from memory. */
export async function openWorkbook(file: TableFile, options: ImportOptions, signal?: AbortSignal): Promise<OpenedFile> {
  const workbook = await readWorkbook(await openArchive(file, signal));
  const sheets = workbook.sheets.map(({ name }) => name);
  const sheet = await chooseSheet(workbook, options.sheet);
  const source: RecordSource = { records: () => sheetRecords(sheet, signal) };
  const layout = await readLayout(source, file.name, options.headerRow);
  const warnings = [
    ...(options.sheet === undefined ? otherSheets("sheet", sheet.name, sheets) : []),
    ...sheet.warnings,
    ...fillMerges(workbook, sheet, layout.dataStart),
    ...layout.warnings,
  ];
  if (options.encoding ?? options.separator)
    warnings.push("A workbook needs no encoding or separator, so that was ignored.");
  return {
    rows: (lastRecord) => bodyRows(source, layout, lastRecord),
    survey: async () => ({
      names: layout.names,
      survey: await surveyTable(source, layout, options.footer),
      detected: { sheet: sheet.name, headerRow: layout.rows.at(-1)?.number ?? 0 },
      sheets,
      warnings,
      questions: [],
    }),
  };
}

/** Without a name, a cover sheet with a few lines of text gives way to a table, and a hidden sheet to one on show. */
async function chooseSheet(workbook: Workbook, wanted: string | undefined): Promise<Sheet> {
  const { archive, sheets } = workbook;
  if (wanted !== undefined) {
    const sheet = await readSheet(workbook, findSheet(sheets, wanted, archive.name));
    if (sheet.rows.length > 0) return sheet;
    throw new LayoutError("invalid_input", `The sheet ${quote(sheet.name)} is empty. Choose another.`, ["sheet"]);
  }
  let longest: Sheet | undefined;
  for (const entry of sheets.toSorted((a, b) => Number(a.isHidden) - Number(b.isHidden))) {
    if (entry.isHidden && longest) break;
    const sheet = await readSheet(workbook, entry);
    const wideRows = sheet.rows.slice(0, 200).filter((row) => filledCells(row).length > 1);
    if (wideRows.length > 1 || sheet.rows.length > 30) return sheet;
    if (sheet.rows.length > (longest?.rows.length ?? 0)) longest = sheet;
  }
  if (!longest) throw new CarrelError("invalid_input", `${quote(archive.name)} is empty.`);
  return longest;
}

/** The rows as the sheet's CSV export would have them: all of one width, and with the empty ones between. */
async function* sheetRecords({ rows, width }: Sheet, signal?: AbortSignal): AsyncGenerator<RawRecord[]> {
  let batch: RawRecord[] = [];
  let cells = 0;
  for (let at = 0, line = rows[0]?.line ?? 1; at < rows.length; line++) {
    const row = rows[at];
    if (row?.line === line) {
      padCells(row, width);
      at++;
      cells += width;
    }
    batch.push(row?.line === line ? row : { cells: [], number: line, line });
    if (++cells < BATCH_CELLS) continue;
    yield batch;
    [batch, cells] = [[], 0];
    await setImmediate();
    signal?.throwIfAborted();
  }
  yield batch;
}

/** A label merged over several rows belongs to each. A number does not, or sums would count it several times. */
function fillMerges({ archive }: Workbook, { rows, merges }: Sheet, dataStart: number): string[] {
  if (merges.length === 0) return [];
  const { notice, warnings } = gatherNotices();
  const indexes = new Map(rows.map(({ line }, index) => [line, index]));
  let filled = 0;
  for (const { column, top, bottom } of merges) {
    const index = indexes.get(top) ?? -1;
    const label = rows[index]?.cells[column];
    if (!label || top < dataStart) continue;
    if (rows[index]?.isNumber?.[column]) {
      notice("a number merged over several rows was kept in the first of them", top);
      continue;
    }
    for (let at = index + 1, row = rows[at]; row && row.line <= bottom; row = rows[++at]) {
      if (++filled > MAX_SHEET_CELLS) throw tooManyCells(archive);
      padCells(row, column + 1);
      row.cells[column] ||= label;
      notice("a cell merged over several rows was repeated in each", top);
    }
  }
  return warnings();
}
