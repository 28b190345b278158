import { createHash } from "node:crypto";
import type { Connection, Relation } from "@/lib/data/outside-connection";
import { MAX_FIELDS } from "@/lib/data/table-preview";
import type { FieldType } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { holdShape, type OutsideColumn } from "./catalog";
import { readingOf } from "./column-types";
import { readOutside } from "./read-outside";

export interface Survey {
  oid: string;
  columns: (OutsideColumn & { type: FieldType })[];
  warnings: string[];
  /** The owner's confirmation repeats it, so that they sign for the columns that they saw. */
  fingerprint: string;
}

function whyLeftOut({ name, outsideType, baseType, isReadable }: OutsideColumn): string | undefined {
  if (!isReadable) return `"${name}" is left out, since this user may not read it.`;
  if (readingOf(baseType)) return undefined;
  return `"${name}" is left out, since Carrel has no field for the type ${outsideType}. A view can cast it to text.`;
}

/** Which of a table's columns can be fields. It reads no cell. */
export async function surveyColumns(connection: Connection, relation: Relation): Promise<Survey> {
  const shape = await readOutside(connection, (client) => holdShape(client, relation));
  const columns = shape.columns.flatMap((column) => {
    const reading = column.isReadable && readingOf(column.baseType);
    return reading ? { ...column, type: reading.type } : [];
  });
  const warnings = shape.columns.flatMap((column) => whyLeftOut(column) ?? []);
  if (columns.length === 0) {
    throw new CarrelError("invalid_input", ["No column can be a field.", ...warnings.slice(0, 3)].join(" "));
  }
  if (columns.length > MAX_FIELDS) {
    throw new CarrelError("too_large", `That has ${columns.length} columns, and the limit is ${MAX_FIELDS}.`);
  }
  if (shape.canWrite) warnings.push("This user can also write to it. Carrel only reads, so use one that cannot.");
  const seen = JSON.stringify([shape.oid, columns.map(({ name, number, type }) => [name, number, type])]);
  return { oid: shape.oid, columns, warnings, fingerprint: createHash("sha256").update(seen).digest("hex") };
}

export function checkUnchanged(survey: Survey, fingerprint: string): void {
  if (survey.fingerprint === fingerprint) return;
  throw new CarrelError("conflict", "The outside table's columns have changed since you saw them. Look at it again.");
}
