import type { UpdateTarget } from "@/lib/data/dataset-update";
import { findByName, listNames } from "@/lib/data/field-names";
import { CarrelError } from "@/lib/errors";
import type { DatasetRecord } from "../access/dataset-record";
import type { PlannedColumn } from "./files/plan-columns";

/** Refuses a newer file whose columns cannot be told to be the dataset's fields. */
export function checkColumns(
  { name, fields }: DatasetRecord,
  columns: PlannedColumn[],
  mode: UpdateTarget["mode"],
): void {
  const matches = columns.map((column) => findByName(fields, column.name));
  if (mode === "append" && !matches.some(Boolean)) {
    throw new CarrelError(
      "invalid_input",
      `No column is a field of "${name}". The file has ${listNames(columns)}, and the dataset has ${listNames(fields)}. ` +
        "Check the header row.",
    );
  }
  // "Column 2" is whatever stands second. Once its neighbours change it may be another column, with no right to the grants.
  const mayHaveMoved = columns.some(({ isNamedByPlace }, at) => {
    const field = matches[at];
    if (!isNamedByPlace || !field) return false;
    const place = fields.indexOf(field);
    return [-1, 1].some((step) => columns[at + step]?.name.toLowerCase() !== fields[place + step]?.name.toLowerCase());
  });
  if (!mayHaveMoved) return;
  const doubtful = columns.filter(({ isNamedByPlace }, at) => isNamedByPlace && matches[at]);
  throw new CarrelError(
    "invalid_input",
    `The file's columns differ from those of "${name}", and only their place tells which is ${listNames(doubtful)}. ` +
      "Give each its field's name or a new one, in the file or in the preview.",
  );
}
