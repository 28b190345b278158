import { InvalidArgumentError, Option } from "commander";
import { fieldNamed, findByName } from "@/lib/data/field-names";
import type { Condition, Scope } from "@/lib/data/scope";
import { checkScope } from "@/lib/data/scope-text";
import type { Field } from "@/lib/data/values";
import { UNIT_SECONDS } from "./describe-terms";

interface Schema {
  name: string;
  fields: Field[];
}

export interface Where {
  field: string;
  op: string;
  value: string;
}

/** The options that name a slice of a dataset, for a grant or a request. */
export interface SliceOptions {
  fields?: string;
  where?: Where[];
  ttl?: number;
}

export function fieldsOption(description: string): Option {
  return new Option("--fields <a,b>", description);
}

export function whereOption(): Option {
  const description =
    "only rows where FIELD=VALUE, FIELD>=VALUE or FIELD<=VALUE. Repeat it; values of one field are alternatives";
  return new Option("--where <condition>", description).argParser((text, earlier: Where[] | undefined) => {
    const [, field, op, value] = /^(.*?[^!<>])(>=|<=|=)(.*)$/s.exec(text) ?? [];
    if (!field || !op || !value)
      throw new InvalidArgumentError("Write it as FIELD=VALUE, FIELD>=VALUE or FIELD<=VALUE.");
    return [...(earlier ?? []), { field: field.trim(), op, value }];
  });
}

export function ttlOption(byDefault: string): Option {
  return timeOption("--ttl <time>", `how long it lasts, such as 90s, 15m, 1h, 30d or 1y (default: ${byDefault})`);
}

export function timeOption(flags: string, description: string): Option {
  return new Option(flags, description).argParser((text) => {
    const [, amount, unit = ""] = /^(\d{1,9})([smhdwy])$/.exec(text) ?? [];
    const seconds = Number(amount) * (new Map(Object.entries(UNIT_SECONDS)).get(unit) ?? NaN);
    if (seconds > 0 && seconds <= 100 * UNIT_SECONDS.y) return seconds;
    throw new InvalidArgumentError("Give a time of up to 100y, such as 90s, 15m, 1h or 30d.");
  });
}

/** A field's name can hold a comma, so the longest run of parts that names a field is taken as one. */
export function fieldIdsOf(dataset: Schema, list: string): string[] {
  const parts = list.split(",");
  const ids = new Set<string>();
  while (parts.length > 0) {
    const taken =
      parts.findLastIndex((_, at) =>
        findByName(
          dataset.fields,
          parts
            .slice(0, at + 1)
            .join(",")
            .trim(),
        ),
      ) + 1;
    ids.add(
      fieldNamed(
        dataset,
        parts
          .splice(0, taken || 1)
          .join(",")
          .trim(),
      ).id,
    );
  }
  return [...ids];
}

export function fieldNamesOf({ fields }: Schema, ids: readonly string[]): string[] {
  return fields.filter(({ id }) => ids.includes(id)).map(({ name }) => name);
}

export function scopeOf(dataset: Schema, where: Where[] = []): Scope {
  const conditions: Condition[] = [];
  for (const { field: name, op, value } of where) {
    const { id: field } = fieldNamed(dataset, name);
    const list = conditions.find((condition) => condition.kind === "in" && condition.field === field);
    if (op !== "=") conditions.push({ kind: "range", field, [op === ">=" ? "low" : "high"]: value });
    else if (list?.kind === "in") list.values.push(value);
    else conditions.push({ kind: "in", field, values: [value] });
  }
  return checkScope(conditions, dataset.fields);
}
