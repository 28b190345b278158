import type { QueryResult } from "./query";

/** What an approval would expose today. `rows` are the first few. */
export interface RequestPreview extends Pick<QueryResult, "columns" | "rows"> {
  /** `rowsHeld`: on how many of the exposed rows the asker can read the field already. */
  fields: { name: string; rowsHeld: number }[];
  rowCount: number;
  totalRows: number;
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** `2 fields on 40 of 1,200 rows`. */
export function describeExposure({ fields, rowCount, totalRows }: RequestPreview): string {
  const rows = `${rowCount.toLocaleString("en")} of ${counted(totalRows, "row")}`;
  return fields.length > 0 ? `${counted(fields.length, "field")} on ${rows}` : `the count of ${rows}, and no field`;
}

/** What is new to the asker, and what they can read already: a sentence for each that has anything in it. */
export function describeNovelty({ fields, rowCount }: RequestPreview, asker: string): string[] {
  if (rowCount === 0 || fields.length === 0) return [];
  const list = (rowsOf: (rowsHeld: number) => number): string =>
    fields
      .map(({ name, rowsHeld }) => ({ name, rows: rowsOf(rowsHeld) }))
      .filter(({ rows }) => rows > 0)
      .map(({ name, rows }) => (rows === rowCount ? name : `${name} on ${counted(rows, "row")}`))
      .join(", ");
  const [fresh, held] = [list((rowsHeld) => rowCount - rowsHeld), list((rowsHeld) => rowsHeld)];
  if (!held) return [`${asker} can read none of it yet.`];
  if (!fresh) return [`${asker} can read all of it already.`];
  return [`New to ${asker}: ${fresh}.`, `Readable already: ${held}.`];
}
