import { type ImportOptions, LayoutError, MAX_FIELDS, PREVIEW_ROWS } from "@/lib/data/table-preview";
import { CarrelError } from "@/lib/errors";
import { tidy } from "./column-names";
import { ColumnProfile } from "./column-profile";
import { outlineJson } from "./outline-json";
import { findSheet, otherSheets } from "./find-sheet";
import { JsonFlattener, tooManyKeys } from "./flatten-json";
import type { TextFile } from "./open-text";
import type { OpenedFile, Surveyed } from "./opened-file";
import type { Notice, RawRecord } from "./records";
import { JsonScanner } from "./scan-json";
import type { Survey } from "./survey-table";
import { gatherNotices, list, listRecords, quote } from "./wording";

/** Where in the file the rows are. */
interface Place {
  ordinal: number;
  sheet?: string;
  sheets: string[];
  warnings: string[];
}

/** Streams a JSON or JSON Lines file. Keys name the columns and every row is data, so no layout is guessed. */
export async function openJson(file: TextFile, options: ImportOptions): Promise<OpenedFile> {
  const place = await locateRows(file, options.sheet);
  return {
    survey: () => surveyJson(file, place, options),
    async *rows() {
      const flattener = new JsonFlattener(place.ordinal);
      for await (const batch of records(file, flattener)) {
        yield flattener.isKeyless ? batch.filter(({ number }) => number > (options.headerRow ?? 0)) : batch;
      }
    },
  };
}

async function surveyJson(file: TextFile, place: Place, options: ImportOptions): Promise<Surveyed> {
  const { ordinal, sheet, sheets } = place;
  const { headerRow = 0 } = options;
  const notices = gatherNotices();
  const flattener = new JsonFlattener(ordinal, notices.notice);
  const above: RawRecord[] = [];
  let header: RawRecord | undefined;
  const survey: Survey = { rowCount: 0, lastRecord: 0, profiles: [], firstRows: [], warnings: [], questions: [] };
  for await (const batch of records(file, flattener, notices.notice)) {
    while (survey.profiles.length < flattener.keys.length) survey.profiles.push(new ColumnProfile());
    for (const row of batch) {
      if (row.number <= headerRow && flattener.isKeyless) {
        if (row.number === headerRow) header = row;
        else if (above.length < PREVIEW_ROWS) above.push(row);
        continue;
      }
      row.cells.forEach((cell, i) => survey.profiles[i]?.add(cell, row.line, row.isNumber?.[i]));
      if (survey.rowCount++ < PREVIEW_ROWS) survey.firstRows.push(row);
      survey.lastRecord = row.number;
    }
  }
  if (flattener.keys.length === 0) throw new CarrelError("invalid_input", `${quote(file.name)} is empty.`);
  if (flattener.isKeyless && headerRow > 0 && !header) {
    throw new LayoutError("invalid_input", `Row ${headerRow} cannot be the header: it is past the end.`, ["headerRow"]);
  }

  // An object that is null in some rows has its fields, and is not one itself.
  const names = flattener.keys.map(({ name, children }, i) =>
    children.size > 0 && survey.profiles[i]?.filled === 0 ? undefined : tidy(header?.cells[i] ?? name),
  );
  if (names.filter((name) => name !== undefined).length > MAX_FIELDS) throw tooManyKeys();
  const warnings = [...place.warnings];
  if (ordinal === 0 && survey.rowCount === 1) {
    warnings.push(
      "The file is one object, and was read as one row. If it holds many, save them as an array of objects.",
    );
  }
  if (above.length > 0) warnings.push(`Set aside above the table: ${listRecords(above)}.`);
  if (flattener.isKeyless && options.headerRow === undefined) {
    warnings.push(
      "The rows have no keys, so the columns are numbered. If the first row names them, set the header row to 1.",
    );
  }
  if (!flattener.isKeyless && headerRow > 0) warnings.push("Keys name the columns, so the header row was ignored.");
  return {
    names,
    survey,
    detected: { encoding: file.encoding, sheet, headerRow: flattener.isKeyless ? headerRow : undefined },
    sheets,
    warnings: [...file.warnings, ...warnings, ...notices.warnings()],
    questions: file.questions,
    isJson: true,
  };
}

async function* records(file: TextFile, flattener: JsonFlattener, notice?: Notice): AsyncGenerator<RawRecord[]> {
  const scanner = new JsonScanner(flattener, notice);
  for await (const text of file.read()) {
    scanner.write(text);
    yield flattener.records.splice(0);
  }
  scanner.end();
  yield flattener.records.splice(0);
}

/** Where an object wraps several arrays of rows, they are its sheets, and the longest is read unless one is chosen. */
async function locateRows(file: TextFile, wanted: string | undefined): Promise<Place> {
  const { kind, wrapped, others } = await outlineJson(file.read());
  const [longest] = wrapped.toSorted((a, b) => b.length - a.length);
  // One line of JSON Lines is a row, whatever it holds.
  if (!longest || /\.(jsonl|ndjson)$/i.test(file.name)) {
    const warnings = wanted === undefined ? [] : ["This file has no sheets, so the sheet's name was ignored."];
    return { ordinal: kind === "array" ? 1 : 0, sheets: [], warnings };
  }
  const { name, ordinal } = wanted === undefined ? longest : findSheet(wrapped, wanted, file.name);
  const sheets = wrapped.map((each) => each.name);
  const warnings = wanted === undefined ? otherSheets("array", name, sheets) : [];
  if (others.length > 0) {
    warnings.push(
      `The rows are those in ${quote(name)}. Set aside around them: ${list([...new Set(others)].map(quote))}.`,
    );
  }
  return sheets.length > 1 ? { ordinal, sheet: name, sheets, warnings } : { ordinal, sheets: [], warnings };
}
