import { findByName } from "@/lib/data/field-names";
import { testedFields } from "@/lib/data/scope";
import type { ImportOptions } from "@/lib/data/table-preview";
import type { Field, FieldType } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import type { ReadOptions } from "./files/plan-columns";
import type { Table } from "./files/read-table";
import type { StandingGrant } from "./plan-update";

export const WIDER: Partial<Record<FieldType, FieldType>> = { integer: "decimal", date: "timestamp" };

/** A number means the same as a decimal. A scope that names a day would come to name only its first instant. */
export function grantAgainstWidening(field: Field, grants: StandingGrant[]): StandingGrant | undefined {
  return field.type === "date" ? grants.find(({ scope }) => testedFields(scope).includes(field.id)) : undefined;
}

/** Those of the columns that hold a fraction or a time of day. `3.0` and midnight fit the narrower type. */
async function needingWider(table: Table, indexes: number[]): Promise<Set<number>> {
  const found = new Set<number>();
  if (indexes.length === 0) return found;
  const fits = (value: string | null | undefined): boolean => !value || /^-?\d{1,18}$|T00:00:00\.000Z$/.test(value);
  for await (const rows of table.batches()) {
    for (const index of indexes) if (!rows.every((row) => fits(row[index]))) found.add(index);
    if (found.size === indexes.length) break;
  }
  return found;
}

/** Reads each column that names a field as that field's type, or as its wider one. `table` is the file as read alone. */
export async function fitTypes(
  table: Table,
  options: ImportOptions,
  { fields, grants }: { fields: Field[]; grants: StandingGrant[] },
  read: (options: ReadOptions) => Promise<Table>,
): Promise<Table> {
  const corrections = options.columns ?? [];
  const differing = table.preview.columns.flatMap(({ name, type }, index) => {
    const field = findByName(fields, name);
    if (!field || field.type === type) return [];
    const isChosen = corrections.some((each) => each.index === index && each.type);
    const isWider = WIDER[field.type] === type;
    if (isChosen && !isWider) {
      const remedy = "Give the column another name to make it a new field.";
      throw new CarrelError("invalid_input", `"${field.name}" is ${field.type}, and cannot become ${type}. ${remedy}`);
    }
    return { index, field, isChosen, isWider, against: isWider ? grantAgainstWidening(field, grants) : undefined };
  });
  const needed = await needingWider(
    table,
    differing.filter(({ isWider }) => isWider).map(({ index }) => index),
  );
  const held = differing.filter(({ index, isChosen, against }) => against ?? !(isChosen || needed.has(index)));
  if (held.length === 0) return table;

  const textColumns = held.filter(({ field }) => field.type === "text").map(({ index }) => index);
  const typed = held.filter(({ field }) => field.type !== "text");
  const columns = [
    ...corrections.filter(({ index }) => !typed.some((each) => each.index === index)),
    ...typed.map(({ index, field }) => ({
      ...corrections.findLast((each) => each.index === index),
      index,
      type: field.type,
    })),
  ];
  return read({ ...options, columns, textColumns }).catch((error: unknown) => {
    const blocked = held.find(({ index, against }) => against && needed.has(index));
    if (!(error instanceof CarrelError) || error.code !== "invalid_input" || !blocked?.against) throw error;
    const { holder } = blocked.against;
    const what = holder === null ? "an envelope" : `${holder}’s grant`;
    const cause = `"${blocked.field.name}" cannot take times while the scope of ${what} tests it.`;
    throw new CarrelError("invalid_input", `${error.message} ${cause}`);
  });
}
