import { CarrelError } from "@/lib/errors";
import { kindOf } from "./cell-shape";
import { extent, type RawRecord } from "./records";
import { RecordSplitter } from "./split-records";

const SEPARATORS = [",", ";", "\t", "|"];
const SAMPLE_RECORDS = 300;

/** The separator that cuts the start of a file into the most even and tidy rows. */
export function detectSeparator(head: string, isWhole: boolean): string {
  const present = SEPARATORS.filter((separator) => head.includes(separator));
  const [best] = present
    .map((separator) => {
      const records = sampleRecords(head, separator, isWhole);
      return { separator, score: separator === "," && isProse(head, records) ? 0 : score(records, separator) };
    })
    .sort((a, b) => b.score - a.score);
  if (best && best.score > 0) return best.separator;
  // There is one column, so any separator will do that cuts no cell.
  const cutsNothing = (separator: string): boolean =>
    sampleRecords(head, separator, isWhole).every(({ cells }) => cells.length === 1);
  return SEPARATORS.find(cutsNothing) ?? ",";
}

function sampleRecords(head: string, separator: string, isWhole: boolean): RawRecord[] {
  const splitter = new RecordSplitter(separator);
  const records: RawRecord[] = [];
  try {
    for (const line of head.split(/(?<=\n|\r(?!\n))/, 10 * SAMPLE_RECORDS)) {
      records.push(...splitter.split(line, false));
      if (records.length >= SAMPLE_RECORDS) break;
    }
    records.push(...splitter.split("", isWhole || records.length === 0));
  } catch (error) {
    // The rows before a fault still count. If this separator wins, reading the file reports the fault.
    if (!(error instanceof CarrelError) || error.code === "too_large") throw error;
  }
  return records.filter((record) => extent(record) > 0);
}

/** One name above lines like "Lee, Ann". */
function isProse(head: string, [first, ...rest]: RawRecord[]): boolean {
  const isWords = ({ cells }: RawRecord): boolean => cells.length > 1 && cells.every((cell) => kindOf(cell) === "text");
  return first?.cells.length === 1 && !/,\S/.test(head) && rest.every(isWords);
}

function score(records: RawRecord[], separator: string): number {
  const cut = records.filter(({ cells }) => cells.length > 1);
  if (cut.length === 0 || (cut[0] !== records[0] && isOneColumn(records, cut, separator))) return 0;
  const widths = new Map<number, number>();
  for (const { cells } of cut) widths.set(cells.length, (widths.get(cells.length) ?? 0) + 1);
  const evenness = (cut.length + Math.max(...widths.values())) / 2 / records.length;
  const cells = cut.flatMap((record) => record.cells);
  const tidy = cells.filter((cell) => !/,\S|[;\t|"]/.test(cell) || kindOf(cell) !== "text");
  // Commas are common in prose and numbers, so they lose a tie.
  return evenness + tidy.length / cells.length / 2 - (separator === "," ? 0.001 : 0);
}

/** Whether an uncut first line names the only column, or is a title above a table. */
function isOneColumn(records: RawRecord[], cut: RawRecord[], separator: string): boolean {
  const first = records.findIndex((record) => record === cut[0]);
  const span = records.findIndex((record) => record === cut.at(-1)) + 1 - first;
  const isScattered = cut.length < 2 || cut.length <= span / 2 || cut.length < (records.length - first) / 4;
  return isScattered || cut.every(({ cells }) => kindOf(cells.join(separator)) !== "text");
}
