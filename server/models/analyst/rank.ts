import { isNumeric } from "@/lib/data/values";
import type { Core } from "./assemble";
import type { Condition } from "./conditions";
import { ADDITIVE, hasWordFrom, NOT_ADDITIVE } from "./english";
import { isDate } from "./field-mentions";
import { bullets, escape, paragraphs, quote } from "./markdown";
import { ownAggregate } from "./measures";
import type { Modifier } from "./modifiers";
import type { DatasetField, Measure } from "./reading";
import type { Subject } from "./subjects";

/** What is ranked: the groups of some fields, or else rows. */
export interface Ranked {
  groups: string[];
  subject?: Subject;
  /** The groups are the rows' own names, as product_name is in products. */
  ownNames?: boolean;
  conditions: Condition[];
  plural: boolean;
}

/** What it is ranked by: a measure, or a field that came without one. */
export type Metric = { conditions: Condition[] } & ({ measure: Measure } | { field: DatasetField });

export interface Direction {
  desc: boolean;
  /** "Most" speaks of an amount, while "highest" may speak of one row's value. */
  amount: boolean;
}

function isSummed({ name, type }: DatasetField, direction: Direction): boolean {
  return isNumeric(type) && !hasWordFrom(name, NOT_ADDITIVE) && (direction.amount || hasWordFrom(name, ADDITIVE));
}

/** Decides whether rows or groups are ranked, and by which measure when the question names only a field. */
export function rank(
  thing: Ranked,
  direction: Direction,
  by: Metric,
  limit: number,
  others: Modifier[] = [],
): Core | undefined {
  const { desc } = direction;
  const { subject: noun } = thing;
  const base = { form: "ranking" as const, limit, modifiers: [...thing.conditions, ...others, ...by.conditions] };
  // A thing with a key may have many rows, so an amount is added up over them.
  const needsKey = "measure" in by || (noun?.count.fn === "count_distinct" && isSummed(by.field, direction));
  const groups = noun?.key && needsKey ? [noun.key.name] : thing.groups;
  const byMeasure = (measure: Measure): Core => ({
    ...base,
    groups,
    measures: [measure],
    order: { by: measure, desc },
  });

  if ("measure" in by) {
    const { fn, field } = by.measure;
    const countsItself =
      (field !== undefined && groups.includes(field)) || (noun?.count.fn === "count" && fn === "count");
    return groups.length === 0 || countsItself ? undefined : byMeasure(by.measure);
  }
  const { name } = by.field;
  if (groups.length === 0) return { ...base, order: { by: name, desc } };
  if (groups.includes(name)) return undefined;
  if (isDate(by.field)) return byMeasure({ fn: desc ? "max" : "min", field: name });
  const implied =
    ownAggregate(by.field) ?? (isSummed(by.field, direction) ? { fn: "sum" as const, field: name } : undefined);
  if (implied) return byMeasure(implied);
  if (thing.ownNames) return { ...base, columns: [...groups, name], order: { by: name, desc } };

  const names = groups.join(" and ");
  const choices = ["average", "total", desc ? "maximum" : "minimum"].map((word) =>
    limit === 1
      ? `which ${names} has the ${desc ? "highest" : "lowest"} ${word} ${name}`
      : `${desc ? "top" : "bottom"} ${limit} ${names} by ${word} ${name}`,
  );
  const ask = `Each ${escape(names)} may have many rows. Which ${escape(name)} should I rank by?`;
  return { ...byMeasure({ fn: "avg", field: name }), doubt: paragraphs(ask, bullets(choices.map(quote))) };
}
