import { pipeline } from "node:stream/promises";
import type pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import type { Field } from "@/lib/data/values";
import { tableSql } from "./dataset-table";
import { columnList, type TablePart } from "./table-parts";

const ESCAPES: Record<string, string> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };
const SPECIAL = /[\\\t\n\r]/;
const EACH_SPECIAL = new RegExp(SPECIAL, "g");
/** Each COPY leaves some empty pages at its table's end, so a turn is not small. */
const TURN_BYTES = 16 * 2 ** 20;

type Rows = (string | null)[][];
export type Batches = AsyncIterable<Rows>;

interface Target {
  statement: string;
  /** Where in a row each of the statement's fields has its cell. */
  cells: { at: number; isText: boolean }[];
}

function escapeText(cell: string): string {
  return SPECIAL.test(cell) ? cell.replace(EACH_SPECIAL, (found) => ESCAPES[found] ?? found) : cell;
}

function targetOf({ tableName, fields }: TablePart, filled: Field[]): Target {
  const ids = new Set(fields.map(({ id }) => id));
  return {
    statement: `COPY ${tableSql(tableName)} (${columnList(filled.filter(({ id }) => ids.has(id)))}) FROM STDIN WITH (FREEZE)`,
    cells: filled.flatMap(({ id, type }, at) => (ids.has(id) ? { at, isText: type === "text" } : [])),
  };
}

function copyText(rows: Rows, { cells }: Target, rowsBefore: number): string {
  let rowNumber = rowsBefore;
  let text = "";
  for (const row of rows) {
    text += String(++rowNumber);
    for (const { at, isText } of cells) {
      const cell = row[at] ?? null;
      text += cell === null ? "\t\\N" : `\t${isText ? escapeText(cell) : cell}`;
    }
    text += "\n";
  }
  return text;
}

/** Adds the batches' rows, whose cells are for the `filled` fields, to each part. Returns the last row's number. */
export async function copyRows(
  client: pg.ClientBase,
  parts: TablePart[],
  batches: Batches,
  { filled, rowsBefore, signal }: { filled: Field[]; rowsBefore: number; signal?: AbortSignal },
): Promise<number> {
  const targets = parts.map((part) => targetOf(part, filled));
  const copy = ({ statement }: Target, chunks: AsyncIterable<string> | Buffer[]): Promise<void> =>
    pipeline(chunks, client.query(copyFrom(statement)), { signal });
  let rowCount = rowsBefore;

  async function* stream(target: Target): AsyncGenerator<string> {
    for await (const rows of batches) {
      yield copyText(rows, target, rowCount);
      rowCount += rows.length;
    }
  }
  if (targets[0] && targets.length === 1) {
    await copy(targets[0], stream(targets[0]));
    return rowCount;
  }

  // A connection runs one COPY at a time, so several parts take turns.
  const waiting = targets.map((target) => ({ target, chunks: new Array<Buffer>() }));
  let bytes = 0;
  const takeTurns = async (): Promise<void> => {
    for (const { target, chunks } of waiting) await copy(target, chunks.splice(0));
    bytes = 0;
  };
  for await (const rows of batches) {
    signal?.throwIfAborted();
    for (const { target, chunks } of waiting) {
      const chunk = Buffer.from(copyText(rows, target, rowCount));
      chunks.push(chunk);
      bytes += chunk.length;
    }
    rowCount += rows.length;
    if (bytes >= TURN_BYTES) await takeTurns();
  }
  await takeTurns();
  return rowCount;
}
