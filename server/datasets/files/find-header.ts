import { type Kind, kindOf } from "./cell-shape";
import { extent, filledCells, type RawRecord } from "./records";

/** How far down a header is looked for, in rows that are not empty. */
const SEARCHED_ROWS = 100;
const COMPARED_ROWS = 50;
const MAX_HEADER_ROWS = 4;

const YEAR = /^(19|20)\d\d$/;
const UNIT = /^([([].*[)\]]|\p{Sc}|%|°[CF]|[kmc]?[gml]|km|kWh|USD|EUR|GBP)$/u;

export interface Header {
  /** From the top. There are none when the file starts with data. */
  rows: RawRecord[];
  /** The number of the first record that may be data. */
  dataStart: number;
}

/** Finds the rows that name the columns, among the first of a file that are not empty. */
export function findHeader(rows: RawRecord[]): Header {
  const width = tableWidth(rows);
  let top = Math.max(0, tableStart(rows, width));
  if (isData(rows, top)) {
    const names = rows.slice(0, top).findLastIndex((row) => couldName(row, rows[top]));
    if (names < 0) return { rows: [], dataStart: rows[top]?.number ?? 1 };
    top = names;
  }
  const plain = belowScatteredNotes(rows, top, width);
  if (plain) return { rows: [plain], dataStart: plain.number + 1 };
  let bottom = top;
  while (bottom - top + 1 < MAX_HEADER_ROWS && continuesHeader(rows, bottom + 1, width)) bottom++;
  while (bottom - top + 1 < MAX_HEADER_ROWS && groups(rows[top - 1], rows[top], width)) top--;
  return { rows: rows.slice(top, bottom + 1), dataStart: (rows[bottom]?.number ?? 0) + 1 };
}

/**
 * Notes typed across a sheet can pass for the upper rows of a header. But groups nest: where one starts, one starts in
 * the row below too. This is the row that names every column by itself, under rows with gaps that do not nest.
 */
function belowScatteredNotes(rows: RawRecord[], top: number, width: number): RawRecord | undefined {
  const index = rows.findIndex((row, i) => i >= top && filledCells(row).length >= width);
  const row = rows[index];
  if (!row || index > SEARCHED_ROWS || !isAllNames(row, width) || !headsValues(rows, index)) return undefined;
  const above = rows.slice(top, index);
  if (above.some((each) => filledCells(each).some((cell) => kindOf(cell) !== "text"))) return undefined;
  const nests = above.every(({ cells }, i) => cells.every((cell, column) => !cell || rows[top + i + 1]?.cells[column]));
  return nests || !isData(rows, index + 1) ? undefined : row;
}

/** The width that more than a stray row reaches. */
function tableWidth(rows: RawRecord[]): number {
  const extents = rows.map(extent).sort((a, b) => b - a);
  return extents[Math.min(extents.length - 1, Math.ceil(extents.length / 10))] ?? 0;
}

/** The first row that is no title, comment or `Printed by: Ann` line. */
function tableStart(rows: RawRecord[], width: number): number {
  const isLabelled = ({ cells: [key = "", value = ""] }: RawRecord): boolean =>
    (key.endsWith(":") && !value.endsWith(":")) || key.startsWith("# ");
  const isFull = (row: RawRecord): boolean => extent(row) >= width && !(width === 2 && isLabelled(row));
  const searched = rows.slice(0, SEARCHED_ROWS);
  const full = searched.findIndex(isFull);
  if (full < 0) return 0;
  if (isWideTitle(rows, full, width)) return full + 1;
  if (headsValues(rows, full)) return full;
  // Nothing sets that row apart from the data, so a shorter one above it may be a header that lacks its last names.
  return searched.findIndex((row, i) => {
    const standsApart = rows[i + 1]?.number !== row.number + 1;
    return i === full || (filledCells(row).length > width / 2 && !standsApart && !isLabelled(row));
  });
}

/** A title can reach the last column, through its commas or a date at the right. A plain header follows it. */
function isWideTitle(rows: RawRecord[], index: number, width: number): boolean {
  const [row, next, data] = rows.slice(index);
  if (!row || !next || !isAllNames(next, width) || !headsValues(rows, index + 1)) return false;
  const standsApart = next.number > row.number + 1 && data?.number === next.number + 1;
  return standsApart || (isDated(row) && filledCells(row).length < width);
}

function isDated({ cells }: RawRecord): boolean {
  return cells.filter((cell) => kindOf(cell) === "date").length === 1;
}

function isAllNames(row: RawRecord, width: number): boolean {
  return row.cells.filter((cell) => kindOf(cell) === "text").length >= width && !hasRepeats(row);
}

/** For each column that holds numbers, dates or booleans below a row: that row's cell, and what lies below it. */
function valueColumns(rows: RawRecord[], index: number): { cell: string; kind: Kind; below: string[] }[] {
  const body = rows.slice(index + 1, index + 1 + COMPARED_ROWS);
  return (rows[index]?.cells ?? []).flatMap((cell, column) => {
    const below = body.map(({ cells }) => cells[column] ?? "").filter((each) => kindOf(each) !== "missing");
    const kinds = below.map((each) => kindOf(each)).filter((kind) => kind !== "text");
    const kind = kinds.at(Math.floor(kinds.length / 2));
    return kind && kinds.length >= below.length / 2 ? [{ cell: cell.trim(), kind, below }] : [];
  });
}

/** The cells of a row that lie above values, split by whether they are like those values. */
function contrast(rows: RawRecord[], index: number): { alike: string[]; unlike: string[] } {
  const columns = valueColumns(rows, index).filter(({ cell }) => kindOf(cell) !== "missing");
  const numbers = columns.filter(({ cell }) => kindOf(cell) === "number");
  const areYears =
    numbers.every(({ cell }) => YEAR.test(cell)) &&
    numbers.some(({ below }) => below.filter((each) => YEAR.test(each)).length < below.length / 2);
  const isAlike = ({ cell, kind }: (typeof columns)[number]): boolean =>
    kindOf(cell) === kind && !(kind === "number" && areYears);
  return {
    alike: columns.filter(isAlike).map(({ cell }) => cell),
    unlike: columns.filter((column) => !isAlike(column)).map(({ cell }) => cell),
  };
}

/** Whether a row stands out from those below it, as words above numbers or dates do. */
export function headsValues(rows: RawRecord[], index: number): boolean {
  const { alike, unlike } = contrast(rows, index);
  return unlike.length > 0 && alike.length === 0;
}

function isData(rows: RawRecord[], index: number): boolean {
  const row = rows[index];
  if (row && index === rows.length - 1) {
    return filledCells(row).some((cell) => kindOf(cell) !== "text" && kindOf(cell) !== "missing" && !YEAR.test(cell));
  }
  const { alike, unlike } = contrast(rows, index);
  const countsUp = alike.length > 2 && alike.every((cell, i) => cell === String(i + 1));
  return alike.length > 0 && unlike.length === 0 && !(countsUp && kindOf(row?.cells[0]) !== "number");
}

function couldName(row: RawRecord, data: RawRecord | undefined): boolean {
  const names = filledCells(row);
  if (names.some((name) => kindOf(name) !== "text" || name.endsWith(":"))) return false;
  return names.length > 1 || (data?.number === row.number + 1 && data.cells.length === 2 && row.cells.length === 2);
}

function hasRepeats(row: RawRecord): boolean {
  const names = filledCells(row);
  return new Set(names).size < names.length;
}

/** Whether a row is a lower part of the header. A data row may hold words above numbers too, so it takes more. */
function continuesHeader(rows: RawRecord[], index: number, width: number): boolean {
  const [upper, row] = [rows[index - 1], rows[index]];
  if (!upper || row?.number !== upper.number + 1) return false;
  if (isUnits(rows, index)) return true;
  if (!headsValues(rows, index)) return false;
  const first = upper.cells.findIndex(Boolean);
  const spans = hasRepeats(upper) || upper.cells.slice(first, width).includes("");
  return spans && (contrast(rows, index).unlike.length > 1 || isAllNames(row, width));
}

/** A dash stands for "no unit", but a row of dashes may as well be missing values, if it names what it is about. */
function isUnits(rows: RawRecord[], index: number): boolean {
  const cells = rows[index]?.cells ?? [];
  const units = cells.filter((cell) => cell !== "" && cell !== "-");
  if (!units.every((cell) => UNIT.test(cell) && kindOf(cell) === "text")) return false;
  return units.length > 0 ? headsValues(rows, index) : cells[0] === "" && rows[index + 1]?.cells[0] !== "";
}

/** Whether `upper` names groups of the columns in `row`, as merged cells do, and is not a title. */
function groups(upper: RawRecord | undefined, row: RawRecord | undefined, width: number): boolean {
  if (!upper || row?.number !== upper.number + 1 || upper.cells.length < width || isDated(upper)) return false;
  const names = filledCells(upper);
  const first = row.cells.findIndex(Boolean);
  if (extent(upper) <= (names.length === 1 ? first + 1 : 1) || names.some((name) => name.endsWith(":"))) return false;
  const fillsGap = upper.cells.some((cell, i) => cell !== "" && !row.cells[i]);
  return fillsGap || hasRepeats(row) || (names.length > 1 && first + names.length < extent(upper));
}
