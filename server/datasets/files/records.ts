import type { ImportQuestion } from "@/lib/data/table-preview";

/** One row of a file, before anything is known of its meaning. An empty cell is `""`. */
export interface RawRecord {
  cells: string[];
  /** Counted from 1, with the empty ones, as a spreadsheet numbers its rows. */
  number: number;
  /** Where it starts. This runs ahead of `number` once a cell holds a line break. */
  line: number;
}

/** Told of something that the owner should know, once for each line where it happens. */
export type Notice = (what: string, line: number) => void;

/** All that layout and types need from a file format. */
export interface RecordSource {
  records(notice?: Notice): AsyncIterable<RawRecord[]>;
  encoding: string;
  separator: string;
  warnings: string[];
  questions: ImportQuestion[];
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
