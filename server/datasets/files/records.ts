/** One row of a file, before anything is known of its meaning. An empty cell is `""`. */
export interface RawRecord {
  cells: string[];
  /** Marks the cells that the format itself types as numbers. They have a decimal point, and one reading. */
  isNumber?: boolean[];
  /** Counted from 1, with the empty ones, as a spreadsheet numbers its rows. */
  number: number;
  /** Where it starts. This runs ahead of `number` once a cell holds a line break. */
  line: number;
}

/** Told of something that the owner should know, once for each line where it happens. */
export type Notice = (what: string, line: number) => void;

/** All that the search for a header and a footer needs from a file format. */
export interface RecordSource {
  records(notice?: Notice): AsyncIterable<RawRecord[]>;
}

export function filledCells({ cells }: RawRecord): string[] {
  return cells.filter((cell) => cell.trim() !== "");
}

/** The number of cells up to the last one that holds something. */
export function extent({ cells }: RawRecord): number {
  let count = cells.length;
  while (count > 0 && cells[count - 1]?.trim() === "") count--;
  return count;
}

export function padCells({ cells }: RawRecord, width: number): void {
  const { length } = cells;
  if (length >= width) return;
  cells.length = width;
  cells.fill("", length);
}

/** JSON and XLSX can escape what Postgres cannot store: NUL, and half of a surrogate pair. */
export function storable(cell: string, line: number, notice?: Notice): string {
  if (cell.includes("\0")) notice?.("a NUL character was removed", line);
  else if (!/[\p{Cs}\ufffd]/u.test(cell)) return cell;
  const mended = cell.replaceAll("\0", "").replace(/\p{Cs}/gu, "\ufffd");
  if (mended.includes("\ufffd")) notice?.("a character is not valid, and shows as \ufffd", line);
  return mended;
}
