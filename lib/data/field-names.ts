import { CarrelError } from "../errors";

/** The id of a new dataset's field, which its owner needs in order to sign before the server has made it. */
export function fieldIdAt(index: number): string {
  return `f${index + 1}`;
}

/** A name without its case, and without what is cleaned from an agent's identifiers. */
export function nameKey(name: string): string {
  return name
    .replace(/\r\n?|[\n\t]/g, " ")
    .replace(/[\p{Cc}\p{Default_Ignorable_Code_Point}]/gu, "")
    .normalize("NFKC")
    .toLowerCase();
}

/** The exact name wins, then one that differs only in case, and then one with the same key. */
export function findByName<T extends { name: string }>(items: readonly T[], name: string): T | undefined {
  return (
    items.find((item) => item.name === name) ??
    items.find((item) => item.name.toLowerCase() === name.toLowerCase()) ??
    items.find((item) => nameKey(item.name) === nameKey(name))
  );
}

/** One of a workspace's things of some `kind`, such as its datasets. */
export function named<T extends { name: string }>(kind: string, items: readonly T[], name: string): T {
  const found = findByName(items, name);
  if (found) return found;
  const others = items.length > 0 ? `This workspace has ${listNames(items)}.` : "This workspace has none yet.";
  throw new CarrelError("not_found", `There is no ${kind} "${name}". ${others}`);
}

export function fieldNamed<T extends { name: string }>(
  dataset: { name: string; fields: readonly T[] },
  name: string,
): T {
  const field = findByName(dataset.fields, name);
  if (field) return field;
  throw new CarrelError(
    "invalid_input",
    `"${dataset.name}" has no field "${name}". It has ${listNames(dataset.fields, 40)}.`,
  );
}

/** For naming what an old grant, request or answer holds. A removed field's name may be in use again, so it is marked. */
export function withRemoved<T extends { name: string }>(dataset: {
  fields: readonly T[];
  removedFields: readonly T[];
}): T[] {
  return [...dataset.fields, ...dataset.removedFields.map((field) => ({ ...field, name: `${field.name} (removed)` }))];
}

/** `"a", "b" and "c"`, cut short after `most`. */
export function listNames(items: readonly { name: string }[], most = 10): string {
  const names = items.slice(0, most).map(({ name }) => `"${name}"`);
  if (items.length > most) names.push(`${items.length - most} more`);
  return new Intl.ListFormat("en-GB").format(names);
}
