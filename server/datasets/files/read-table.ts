import type { TablePreview } from "@/lib/data/table-preview";
import { type FieldType, toCell } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { convertCell } from "./convert-cell";
import { openFile } from "./open-file";
import { planColumns, type PlannedColumn, type ReadOptions } from "./plan-columns";
import type { RawRecord } from "./records";
import type { TableFile } from "./table-file";
import { quote } from "./wording";

export type { TableFile };

/** All that took a pass over the whole file to learn. It survives JSON. */
export interface Findings {
  /** Without its rows. */
  preview: TablePreview;
  columns: PlannedColumn[];
  lastRecord: number;
}

export interface Table {
  preview: TablePreview;
  findings: Findings;
  /** Every data row, as canonical values. Each call starts from the first again. */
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

/**
 * Reads a whole file to find its layout and types. Once this resolves, every row is known to convert.
 * `known` is from an earlier reading of the same bytes with the same options, and spares that pass.
 */
export async function readTable(
  file: TableFile,
  options: ReadOptions,
  signal?: AbortSignal,
  known?: Findings,
): Promise<Table> {
  const opened = await openFile(
    file,
    known ? { ...options, encoding: known.preview.detected.encoding } : options,
    signal,
  );
  if (known) return tableOf(file, () => opened.rows(known.lastRecord), known);
  const source = await opened.survey();
  const { survey } = source;
  const plan = planColumns(source, options);
  const { columns } = plan;

  if (options.columns?.some(({ type }) => type !== undefined && type !== "text")) {
    for await (const batch of opened.rows(survey.lastRecord)) for (const record of batch) convertRow(record, columns);
  }

  const questions = [...source.questions, ...survey.questions, ...plan.questions];
  const warnings = [source, survey, plan].flatMap((step) => step.warnings);
  if (survey.rowCount === 0) warnings.push("The file has names for its columns, but no rows.");
  const preview = {
    columns: columns.map(({ name, reading, suggestLock }) => ({ name, type: reading.type, suggestLock })),
    rowCount: survey.rowCount,
    rows: survey.firstRows
      .map((record) => convertRow(record, columns))
      .map((row) => columns.map(({ reading }, i) => toCell(row[i] ?? null, reading.type))),
    warnings: [...questions.map(({ text }) => text), ...warnings],
    questions,
    detected: source.detected,
    sheets: source.sheets,
  };
  const findings = { preview: { ...preview, rows: [] }, columns, lastRecord: survey.lastRecord };
  return { ...tableOf(file, () => opened.rows(survey.lastRecord), findings), preview };
}

function tableOf(file: TableFile, rows: () => AsyncIterable<RawRecord[]>, findings: Findings): Table {
  const { preview, columns } = findings;
  return {
    preview,
    findings,
    async *batches() {
      let rowCount = 0;
      for await (const batch of rows()) {
        rowCount += batch.length;
        if (batch.length > 0) yield batch.map((record) => convertRow(record, columns));
      }
      if (rowCount !== preview.rowCount)
        throw new CarrelError("conflict", `${quote(file.name)} changed while being read.`);
    },
  };
}

function convertRow({ cells, isNumber, line }: RawRecord, columns: PlannedColumn[]): (string | null)[] {
  return columns.map(({ name, position, reading }) => {
    const cell = cells[position] ?? "";
    const value = convertCell(cell, reading, isNumber?.[position]);
    if (value !== undefined) return value;
    const problem = `Line ${line} has ${quote(cell)} in ${quote(name)}, which is not ${EXPECTED[reading.type]}.`;
    throw new CarrelError("invalid_input", problem);
  });
}
