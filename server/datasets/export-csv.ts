import { HIDDEN_CELL } from "@/lib/data/csv-export";
import type { QueryResult } from "@/lib/data/query";
import { canonicalValue, type Cell, type Column, type FieldType } from "@/lib/data/values";

/** Without it Excel reads the file in the machine's legacy code page. */
const BYTE_ORDER_MARK = "\uFEFF";
/** Spreadsheets skip leading blanks, and some take the full-width signs too. */
const FORMULA = /^[\s\p{Cc}\p{Cf}]*[=+\-@\t\r＝＋－＠]/u;
const NEEDS_QUOTES = /^$|[",;\t\r\n]|^\s|\s$/;

function textCell(text: string): string {
  const inert = FORMULA.test(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function cellText(cell: Cell, type: FieldType): string {
  if (cell === null) return "";
  if (type === "text") return textCell(String(cell));
  return (type === "decimal" ? canonicalValue(cell, type) : undefined) ?? String(cell);
}

/** A row of one empty cell is quoted, since readers skip a blank line. */
function line(cells: string[]): string {
  return `${cells.join(",") || '""'}\r\n`;
}

export function csvHeader(columns: readonly Column[]): string {
  return BYTE_ORDER_MARK + line(columns.map(({ name }) => textCell(name)));
}

export function csvRows({ columns, rows, masked }: Pick<QueryResult, "columns" | "rows" | "masked">): string {
  const hidden = new Set(masked.map(([row, column]) => row * columns.length + column));
  return rows
    .map((cells, row) =>
      line(
        columns.map(({ type }, column) =>
          hidden.has(row * columns.length + column) ? HIDDEN_CELL : cellText(cells[column] ?? null, type),
        ),
      ),
    )
    .join("");
}

/** A name that any file system takes, and that names no folder, hidden file or Windows device. */
export function csvFileName(datasetName: string): string {
  const plain = datasetName.replace(/\.csv$/i, "").replace(/[^\p{L}\p{M}\p{N} _.-]+/gu, "_");
  const stem = Array.from(plain)
    .slice(0, 60)
    .join("")
    .replace(/^[ ._-]+|[ ._]+$/g, "");
  return `${stem.replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, "$1_") || "dataset"}.csv`;
}
