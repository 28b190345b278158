import { MAX_SHEET_CELLS, MAX_UNPACKED_BYTES } from "@/lib/data/table-preview";
import { shownNumber, styledText } from "./excel-number";
import { type Attributes, damaged, overLimit } from "./open-archive";
import { RichText, type SheetEntry, tooManyCells, unescapeText, type Workbook } from "./read-workbook";
import { type Notice, padCells, type RawRecord, storable } from "./records";
import { gatherNotices } from "./wording";

/** Cells merged over several rows. */
export interface Merge {
  column: number;
  top: number;
  bottom: number;
}

export interface Sheet {
  name: string;
  /** Those that hold something, in order. Each ends at its last value. */
  rows: RawRecord[];
  width: number;
  merges: Merge[];
  warnings: string[];
}

const LAST_ROW = 1_048_576;
const LAST_COLUMN = 16_384;

/** Counted from 0: `C7` is 2. */
function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) column = column * 26 + (reference.charCodeAt(i) & 31);
  return column - 1;
}

/** Keeps only the cells that hold a value, so the range that a sheet claims, or formats, costs nothing. */
export async function readSheet(workbook: Workbook, { name, path }: SheetEntry): Promise<Sheet> {
  const { archive } = workbook;
  const { notice, warnings } = gatherNotices();
  const sheet: Sheet = { name, rows: [], width: 0, merges: [], warnings: [] };
  const inline = new RichText();
  let line = 0;
  let column = -1;
  let chars = 0;
  let cell: Attributes = {};
  let stored: string | undefined;
  let isFormula = false;

  function keep(text: string, isNumber: boolean): void {
    if (column < 0 || column >= LAST_COLUMN || !Number.isInteger(line) || line < 1) throw damaged(archive.name);
    let row = sheet.rows.at(-1);
    if (row && row.line > line) throw damaged(archive.name);
    if (row?.line !== line) sheet.rows.push((row = { cells: [], number: line, line }));
    sheet.width = Math.max(sheet.width, column + 1);
    if (line > LAST_ROW || sheet.rows.length * sheet.width > MAX_SHEET_CELLS) throw tooManyCells(archive);
    // One shared text may fill any number of cells.
    if ((chars += text.length) > MAX_UNPACKED_BYTES) {
      throw overLimit(archive.name, `unpacks to more than the limit of ${MAX_UNPACKED_BYTES / 1024 ** 2} MB`);
    }
    padCells(row, column);
    row.cells[column] = text;
    if (isNumber) (row.isNumber ??= [])[column] = true;
  }

  function closeCell(): void {
    const written = inline.take();
    if (isFormula && !stored && !written && (stored === undefined || cell.t !== "str")) {
      notice("a formula has no saved result, and was left empty; save the workbook in Excel to calculate it", line);
    }
    if (stored && (cell.t ?? "n") === "n") {
      const styled = styledText(stored, workbook.styles[Number(cell.s ?? 0)] ?? "plain", workbook.is1904);
      const number = styled === undefined ? shownNumber(stored) : undefined;
      keep(styled ?? number ?? storable(stored, line, notice), number !== undefined);
      return;
    }
    const text = stored ? storedText(workbook, cell.t, stored, line, notice) : written;
    const trimmed = text.trim();
    if (trimmed === "") return;
    if (trimmed.length < text.length) notice("spaces around a cell were removed", line);
    keep(storable(trimmed, line, notice), false);
  }

  await archive.readXml(path, {
    open(tag, attributes) {
      if (tag === "c") {
        cell = attributes();
        column = cell.r ? columnOf(cell.r) : column + 1;
        stored = undefined;
        isFormula = false;
      } else if (tag === "row") {
        line = Number(attributes().r ?? line + 1);
        column = -1;
      } else if (tag === "mergeCell") {
        const { ref = "" } = attributes();
        const [top = 0, bottom = 0] = ref.match(/\d+/g)?.map(Number) ?? [];
        if (bottom > top) sheet.merges.push({ column: columnOf(ref), top, bottom });
      } else inline.open(tag);
    },
    close(tag, text) {
      if (tag === "v") stored = text;
      else if (tag === "c") closeCell();
      else if (tag === "f") isFormula = true;
      else inline.close(tag, text);
    },
  });
  return { ...sheet, warnings: warnings() };
}

function storedText(
  workbook: Workbook,
  type: string | undefined,
  stored: string,
  line: number,
  notice: Notice,
): string {
  if (type === "b") return stored === "1" || stored === "true" ? "true" : "false";
  if (type === "e") {
    notice("an error such as #N/A or #DIV/0! became empty, meaning no value", line);
    return "";
  }
  const text = type === "s" ? workbook.strings[Number(stored)] : unescapeText(stored);
  if (text === undefined) throw damaged(workbook.archive.name);
  return text;
}
