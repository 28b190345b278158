import {
  type ImportOptions,
  type ImportQuestion,
  LayoutError,
  MAX_FIELDS,
  PREVIEW_ROWS,
  SPLITTING_OPTIONS,
} from "@/lib/data/table-preview";
import { ColumnProfile } from "./column-profile";
import { type Body, countSuspects, findFooter, TOTAL_LABEL } from "./find-footer";
import { bodyRows, type Layout } from "./read-layout";
import { extent, type Notice, type RawRecord, type RecordSource } from "./records";
import { gatherNotices, listRecords } from "./wording";

export interface Survey extends Pick<Body, "rowCount" | "profiles" | "lastRecord"> {
  firstRows: RawRecord[];
  warnings: string[];
  questions: ImportQuestion[];
}

/** This many rows are held back until the file ends, so that a footer never decides a column's type. */
const FOOTER_ROWS = 30;

/** Reads the whole file once, to learn what each column holds and where the data ends. */
export async function surveyTable(
  source: RecordSource,
  layout: Layout,
  footer: ImportOptions["footer"],
): Promise<Survey> {
  const { notice, warnings } = gatherNotices();
  const survey: Survey & Body = {
    rowCount: 0,
    profiles: layout.names.map(() => new ColumnProfile()),
    loneCells: 0,
    hasEmptyRows: false,
    lastRecord: 0,
    rows: () => bodyRows(source, layout, survey.lastRecord),
    firstRows: [],
    warnings: [],
    questions: [],
  };
  const add = rowAdder(survey, layout, notice);
  let tail: RawRecord[] = [];
  for await (const batch of bodyRows(source, layout, Infinity, notice)) {
    tail = tail.concat(batch);
    tail.splice(0, Math.max(0, tail.length - FOOTER_ROWS)).forEach(add);
    checkWidth(survey, layout);
  }

  const width = Math.max(layout.names.filter(Boolean).length, tail[0] ? tail[0].cells.filter(Boolean).length : 0);
  const suspects = tail.splice(tail.length - countSuspects(tail, width));
  tail.forEach(add);
  const shown = await findFooter(suspects, survey);
  const total = suspects.findIndex((row) => !shown.includes(row) && isLabelledTotal(row));
  const doubtful = total < 0 ? shown : suspects.slice(total);
  const dropped = footer === "keep" ? [] : footer === "drop" ? doubtful : shown;
  suspects.slice(0, suspects.length - dropped.length).forEach(add);
  checkWidth(survey, layout);

  survey.warnings = warnings();
  if (dropped.length > 0)
    survey.warnings.push(`Set aside below the table, as notes or totals: ${listRecords(dropped)}.`);
  if (!footer && total >= 0) survey.questions.push(footerQuestion(suspects.slice(total, total + 1)));
  return survey;
}

function isLabelledTotal({ cells: [first = "", second = ""] }: RawRecord): boolean {
  return TOTAL_LABEL.test(first || second);
}

function rowAdder(survey: Survey & Body, layout: Layout, notice: Notice): (row: RawRecord) => void {
  const { profiles } = survey;
  let width = Math.max(0, ...layout.rows.map(({ cells }) => cells.length));
  return (row) => {
    const { cells, line } = row;
    const used = extent(row);
    width ||= cells.length;
    if (used > width) notice("there are more cells than names, so check for a separator that is not in quotes", line);
    else if (cells.length > width) notice("a separator at the end was ignored", line);
    if (cells.length < (layout.names.length || width)) notice("the last cells are missing, and were left empty", line);
    if (isLabelledTotal(row)) notice("a row that looks like a total was kept, so sums may count it twice", line);

    while (profiles.length < Math.max(used, width)) profiles.push(new ColumnProfile());
    for (let i = 0; i < used; i++) profiles[i]?.add(cells[i] ?? "", line, row.isNumber?.[i]);
    if (used === 1) survey.loneCells++;
    if (survey.rowCount > 0 && row.number > survey.lastRecord + 1) survey.hasEmptyRows = true;
    if (survey.rowCount++ < PREVIEW_ROWS) survey.firstRows.push(row);
    survey.lastRecord = row.number;
  };
}

function checkWidth({ profiles }: Survey, { names }: Layout): void {
  if (profiles.length <= MAX_FIELDS) return;
  const count = profiles.filter(({ filled }, i) => filled > 0 || names[i]).length;
  if (count <= MAX_FIELDS) return;
  throw new LayoutError(
    "too_large",
    `The file has ${count} columns, and the limit is ${MAX_FIELDS} fields.`,
    SPLITTING_OPTIONS,
  );
}

function footerQuestion(rows: RawRecord[]): ImportQuestion {
  return {
    option: "footer",
    text: `Is ${listRecords(rows)} a total? The rows above do not show that it is, so it is kept as data.`,
    choices: [
      { value: "drop", label: "It is a total: leave it out" },
      { value: "keep", label: "It is data: keep it" },
    ],
  };
}
