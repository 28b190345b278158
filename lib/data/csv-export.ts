import { CarrelError } from "../errors";
import { listNames } from "./field-names";

/** Stands in a cell that lies outside the reader's scope, which an empty cell would pass off as missing. */
export const HIDDEN_CELL = "(hidden)";

/** What an export will hold, and all that it leaves out (P5). */
export interface ExportSummary {
  fileName: string;
  rowCount: number;
  withheld: string[];
  /** The fields that have hidden cells. */
  masked: string[];
  rowsLimited: boolean;
  /** Changes with the reader's grants and the dataset. Handed back, it ties the file to this summary. */
  version: string;
}

export function describeOmissions({ withheld, masked, rowsLimited }: ExportSummary, mostNames: number): string[] {
  const list = (names: string[]): string =>
    listNames(
      names.map((name) => ({ name })),
      mostNames,
    );
  return [
    withheld.length > 0 && `Withheld: ${list(withheld)}.`,
    masked.length > 0 && `Cells of ${list(masked)} outside your scope are written as ${HIDDEN_CELL}.`,
    rowsLimited && "Your grants reach only some of the rows.",
  ].filter((line) => line !== false);
}

const QUOTE = 0x22;
const LINE_FEED = 0x0a;

/** Passes an export's bytes on, and fails unless every row came: a proxy can make a cut stream look complete. */
export async function* wholeExport(
  body: ReadableStream<Uint8Array<ArrayBuffer>>,
  rowCount: number,
  onRows?: (rows: number) => void,
): AsyncGenerator<Uint8Array<ArrayBuffer>, void> {
  const reader = body.getReader();
  let [lines, quoted] = [0, false];
  const stopped = (cause?: unknown): never => {
    throw new CarrelError(
      "unavailable",
      `The export stopped after ${Math.max(0, lines - 1)} of ${rowCount} rows: your access or the dataset changed, or the connection was lost.`,
      { cause },
    );
  };
  try {
    for (;;) {
      const { done, value } = await reader.read().catch(stopped);
      if (done) break;
      for (const byte of value) {
        if (byte === QUOTE) quoted = !quoted;
        else if (byte === LINE_FEED && !quoted) lines++;
      }
      onRows?.(Math.max(0, lines - 1));
      yield value;
    }
  } finally {
    await reader.cancel().catch(() => undefined);
  }
  if (lines !== rowCount + 1) stopped();
}
