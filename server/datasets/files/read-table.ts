import type { ImportOptions, TablePreview } from "@/lib/data/table-preview";
import { type FieldType, toCell } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { convertCell } from "./convert-cell";
import { openDelimited } from "./open-delimited";
import { planColumns, type PlannedColumn } from "./plan-columns";
import { readLayout } from "./read-layout";
import type { RawRecord } from "./records";
import { surveyTable } from "./survey-table";
import type { TableFile } from "./table-file";
import { quote } from "./wording";

export type { TableFile };

export interface Table {
  preview: TablePreview;
  /** Every data row, as canonical values. Each call reads the file again. */
  batches(): AsyncIterable<(string | null)[][]>;
}

const EXPECTED: Record<FieldType, string> = {
  text: "text",
  integer: "a whole number that fits 64 bits",
  decimal: "a number",
  boolean: "true or false",
  date: "a date",
  timestamp: "a date and time",
};

/** Reads a whole file to find its layout and types. Once this resolves, every row is known to convert. */
export async function readTable(file: TableFile, options: ImportOptions, signal?: AbortSignal): Promise<Table> {
  const source = await openDelimited(file, options, signal);
  const layout = await readLayout(source, file.name, options.headerRow);
  const survey = await surveyTable(source, layout, options.footer);
  const plan = planColumns(layout, survey, source.separator, options);
  const { columns } = plan;

  if (options.columns?.some(({ type }) => type !== undefined && type !== "text")) {
    for await (const batch of survey.rows()) for (const record of batch) convertRow(record, columns);
  }

  const questions = [...source.questions, ...survey.questions, ...plan.questions];
  const warnings = [source, layout, survey, plan].flatMap((step) => step.warnings);
  if (survey.rowCount === 0) warnings.push("The file has names for its columns, but no rows.");
  return {
    preview: {
      columns: columns.map(({ name, reading, suggestLock }) => ({ name, type: reading.type, suggestLock })),
      rowCount: survey.rowCount,
      rows: survey.firstRows
        .map((record) => convertRow(record, columns))
        .map((row) => columns.map(({ reading }, i) => toCell(row[i] ?? null, reading.type))),
      warnings: [...questions.map(({ text }) => text), ...warnings],
      questions,
      detected: { encoding: source.encoding, separator: source.separator, headerRow: layout.rows.at(-1)?.number ?? 0 },
    },
    async *batches() {
      let rowCount = 0;
      for await (const batch of survey.rows()) {
        rowCount += batch.length;
        if (batch.length > 0) yield batch.map((record) => convertRow(record, columns));
      }
      if (rowCount !== survey.rowCount)
        throw new CarrelError("conflict", `${quote(file.name)} changed while being read.`);
    },
  };
}

function convertRow({ cells, line }: RawRecord, columns: PlannedColumn[]): (string | null)[] {
  return columns.map(({ name, position, reading }) => {
    const cell = cells[position] ?? "";
    const value = convertCell(cell, reading);
    if (value !== undefined) return value;
    const problem = `Line ${line} has ${quote(cell)} in ${quote(name)}, which is not ${EXPECTED[reading.type]}.`;
    throw new CarrelError("invalid_input", problem);
  });
}
