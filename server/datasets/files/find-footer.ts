import { DATE, kindOf, NUMBER, Shape } from "./cell-shape";
import type { ColumnProfile } from "./column-profile";
import { type DecimalMark, parseNumber, readNumber } from "./parse-number";
import { filledCells, type RawRecord } from "./records";

export const TOTAL_LABEL =
  /^(?:(?:grand|sub|overall)[ -]?)?(?:total(?:s|e|es)?|totaal|sum|summe|somme|suma|gesamt(?:summe)?|insgesamt|razem|итого|всего|合計|合计|总计)(?: (?:general|général|\(.*\)))?:?$/i;
/** These sum up only when the figures or the layout agree: "Average" is also a rating. */
const LOOSE_LABEL = /^(?:average|avg|mean|all|overall|total .*|.* total):?$/i;
const NOTE =
  /^(?:[*†©#]|\(?\d+ (?:rows?|records?)\b|-{3}|(?:sources?|notes?|quelle|stand|fuente|fonte|hinweis|remarque) ?:|(?:generated|exported|printed|created|downloaded|prepared|last updated)(?::| on | by | at | from | \d)|end of |copyright |confidential)/i;

/** The rows that are certainly data. */
export interface Body {
  rowCount: number;
  profiles: ColumnProfile[];
  /** How many of them fill one cell only. */
  loneCells: number;
  hasEmptyRows: boolean;
  lastRecord: number;
  rows(): AsyncIterable<RawRecord[]>;
}

function words(row: RawRecord): string[] {
  return filledCells(row).filter((cell) => kindOf(cell) === "text");
}

function isFewWords(row: RawRecord, width: number): boolean {
  const { length } = filledCells(row);
  return length <= width / 2 && words(row).length === length;
}

/** How many of the last rows deserve a closer look. The first row of a table never does. */
export function countSuspects(tail: RawRecord[], width: number): number {
  const isSuspect = (row: RawRecord): boolean => {
    const [label] = words(row);
    const cells = filledCells(row);
    if (row.cells.length === 1 && width > 1) return true;
    if (label === undefined) return row === tail.at(-1) && !row.cells[0];
    if (TOTAL_LABEL.test(label) || LOOSE_LABEL.test(label)) return true;
    if (isFewWords(row, width)) return true;
    return cells.length < width && (cells.length === 1 || NOTE.test(label));
  };
  return tail.length === 0
    ? 0
    : tail.length -
        1 -
        Math.max(
          0,
          tail.findLastIndex((row) => !isSuspect(row)),
        );
}

/** The last rows that are shown to be notes or totals. When in doubt, a row is data, and so is all above it. */
export async function findFooter(suspects: RawRecord[], body: Body): Promise<RawRecord[]> {
  let sums: number[] | undefined;
  let start = 0;
  const scattered = scatteredNotes(suspects, body);
  for (const [i, row] of suspects.entries()) {
    if (scattered.includes(row)) break;
    const standsApart = !body.hasEmptyRows && row.number - body.lastRecord > i + 1;
    if (isNote(row, body, standsApart || i > start)) continue;
    if (await isTotal(row, body, standsApart, async () => (sums ??= await sumColumns(body)))) continue;
    start = i + 1;
  }
  return suspects.slice(start);
}

/** Notes typed across a sheet: last rows of a few words each, which keep neither to the first column nor to the types. */
function scatteredNotes(suspects: RawRecord[], body: Body): RawRecord[] {
  const isFull = body.profiles.map(({ filled }) => filled === body.rowCount);
  const width = isFull.filter(Boolean).length;
  const rows = suspects.slice(suspects.findLastIndex((row) => !isFewWords(row, width)) + 1);
  const strays = rows.some((row) => !row.cells[isFull.indexOf(true)] && breaksTypes(row, body));
  return strays && body.rowCount > 2 ? rows : [];
}

/** Whether a row has words where every other row has a number or a date. */
function breaksTypes(row: RawRecord, { profiles }: Body): boolean {
  return row.cells.some((cell, i) => kindOf(cell) === "text" && profiles[i]?.all(NUMBER | DATE));
}

function isNote(row: RawRecord, body: Body, standsApart: boolean): boolean {
  const [text = "", ...others] = filledCells(row);
  const used = body.profiles.filter(({ filled }) => filled > 0);
  // A rule under the table, or the fence around text copied from a chat.
  if (used.length > 1 && row.cells.length === 1 && /^([-=_`])\1{2,}$/.test(text)) return true;
  if (used.length < 2 || kindOf(text) !== "text") return false;
  const isSparse = used.filter(({ filled }) => filled === body.rowCount).length > others.length + 1;
  if (NOTE.test(text) && /[\s:]/.test(text)) return isSparse || standsApart;
  if (others.length > 0 || body.loneCells > 0) return false;
  const wordCount = text.split(/\s+/).length;
  const isSentence = wordCount > 5 || (wordCount > 2 && /\p{Ll}{3}\.$/u.test(text));
  return (isSentence && row.cells.length === 1) || (wordCount > 1 && (standsApart || breaksTypes(row, body)));
}

async function isTotal(
  row: RawRecord,
  body: Body,
  standsApart: boolean,
  getSums: () => Promise<number[]>,
): Promise<boolean> {
  const [label, ...others] = words(row);
  // A row that says more, such as Total's country, is about something.
  if (others.some((word) => !TOTAL_LABEL.test(word) && !LOOSE_LABEL.test(word))) return false;
  const figures = row.cells.flatMap((cell, i) => {
    const profile = body.profiles[i];
    const value = profile && figure(cell, markOf(profile));
    return profile && value ? [{ i, ...value, count: profile.filled }] : [];
  });
  const hasGap = body.profiles.some(({ filled }, i) => filled === body.rowCount && !row.cells[i]);
  if (label !== undefined && TOTAL_LABEL.test(label)) {
    if (standsApart || breaksTypes(row, body)) return true;
  } else if (label === undefined ? !hasGap || body.rowCount < 3 : !LOOSE_LABEL.test(label)) {
    return false;
  }
  if (body.rowCount < 2 || figures.length === 0) return false;
  const sums = await getSums();
  const isMean = /^(average|avg|mean)/i.test(label ?? "");
  const agreeing = figures.filter(({ i, value, step, count }) => {
    const expected = (sums[i] ?? NaN) / (isMean ? count : 1);
    return value !== 0 && Math.abs(expected - value) <= step / 2 + Math.abs(value) * 1e-9;
  });
  if (label !== undefined && TOTAL_LABEL.test(label)) return agreeing.length > 0;
  return agreeing.length === figures.length && (!isMean || standsApart || hasGap || breaksTypes(row, body));
}

function markOf(profile: ColumnProfile): DecimalMark {
  return profile.share(Shape.comma) > profile.share(Shape.point) ? "," : ".";
}

/** A cell's value, and the size of its last digit. */
function figure(cell: string, mark: DecimalMark): { value: number; step: number } | undefined {
  const written = parseNumber(cell.trim());
  const canonical = written && readNumber(written, mark);
  if (!canonical) return undefined;
  return { value: Number(canonical), step: 10 ** -(canonical.split(".")[1]?.length ?? 0) };
}

/** Few files end in a total, so the sums get a pass of their own and the rest do not pay for them. */
async function sumColumns(body: Body): Promise<number[]> {
  const marks = body.profiles.map((profile) => (profile.share(NUMBER) > 0.5 ? markOf(profile) : undefined));
  const sums = marks.map(() => 0);
  for await (const batch of body.rows()) {
    for (const [i, mark] of marks.entries()) {
      if (!mark) continue;
      sums[i] = batch.reduce((sum, { cells }) => sum + (figure(cells[i] ?? "", mark)?.value ?? 0), sums[i] ?? 0);
    }
  }
  return sums;
}
