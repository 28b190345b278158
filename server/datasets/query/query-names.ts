import { findByName, listNames, nameKey } from "@/lib/data/field-names";
import type { Field } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { type FieldValue, fieldValue } from "./resolved-query";

export interface Schema {
  name: string;
  fields: Field[];
}

export interface NamedField {
  /** The shortest name that tells it from the query's other fields. */
  name: string;
  /** `dataset.field` */
  fullName: string;
  value: FieldValue;
}

export function invalid(message: string): never {
  throw new CarrelError("invalid_input", message);
}

/** Every field of a query's datasets, each of which has the name that the query knows it by. */
export function nameFields(sources: Schema[]): NamedField[] {
  const twice = sources.find(({ name }, at) => findByName(sources.slice(0, at), name));
  if (twice) invalid(`"${twice.name}" is in the query twice. Give one of them another name with "as".`);
  const uses = new Map<string, number>();
  for (const { name } of sources.flatMap(({ fields }) => fields))
    uses.set(name.toLowerCase(), (uses.get(name.toLowerCase()) ?? 0) + 1);
  return sources.flatMap((dataset, source) =>
    dataset.fields.map((field) => {
      const fullName = `${dataset.name}.${field.name}`;
      return {
        name: uses.get(field.name.toLowerCase()) === 1 ? field.name : fullName,
        fullName,
        value: fieldValue(source, field),
      };
    }),
  );
}

/** A field's own name can hold a dot, so it is tried before `dataset.field`. */
function findBy(keyOf: (name: string) => string, fields: NamedField[], name: string): NamedField | undefined {
  const key = keyOf(name);
  const spells = (other: string): boolean => keyOf(other) === key;
  const own = fields.filter(({ value }) => spells(value.field.name));
  const found = own.length > 0 ? own : fields.filter(({ fullName }) => spells(fullName));
  if (found.length > 1)
    invalid(
      `"${name}" is in several of the datasets. Write ${found.map(({ fullName }) => `"${fullName}"`).join(" or ")}.`,
    );
  return own[0] ?? (found[0] && { ...found[0], name: found[0].fullName });
}

export function findField(fields: NamedField[], name: string): NamedField | undefined {
  return findBy((each) => each.toLowerCase(), fields, name) ?? findBy(nameKey, fields, name);
}

export function requireField(fields: NamedField[], name: string): NamedField {
  return findField(fields, name) ?? invalid(`There is no field "${name}". The fields are ${listNames(fields, 40)}.`);
}
