import { MAX_QUERY_ROWS } from "@/lib/data/query";
import type { Condition } from "./conditions";
import { contradiction, joinConditions } from "./join-conditions";
import type { Lexicon } from "./lexicon";
import { bullets, escape, paragraphs, quote } from "./markdown";
import type { Modifier } from "./modifiers";
import { COST, type Measure, type Reading } from "./reading";
import { textOf } from "./tokens";

/** The heart of a question, before its modifiers are applied. */
export interface Core extends Partial<Pick<Reading, "columns" | "groups" | "measures" | "order" | "limit" | "doubt">> {
  form: "aggregate" | "ranking" | "rows" | "distinct";
  modifiers: Modifier[];
  /** For an aggregate: a count that takes its noun from a modifier, as in "count for employees". */
  open?: boolean;
  /** For rows: what "by department" turns the list into, when that is a count. */
  countByGroup?: Measure;
  /** For rows: the asker said "list", so "by" sorts. */
  listed?: boolean;
}

function unique<T>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

function ofKind<K extends Modifier["kind"]>(all: Modifier[], kind: K): Extract<Modifier, { kind: K }>[] {
  return all.filter((each): each is Extract<Modifier, { kind: K }> => each.kind === kind);
}

/** Undefined when the parts do not make one query. */
export function assemble(core: Core, outer: Modifier[], lexicon: Lexicon): Reading | undefined {
  const { dataset, question } = lexicon;
  const all = [...core.modifiers, ...outer].sort((a, b) => a.start - b.start);
  const conditions = joinConditions(all, question);
  const [groupings, sorts, limits] = [ofKind(all, "group"), ofKind(all, "sort"), ofKind(all, "limit")];
  if (!conditions || sorts.length > 1 || limits.length > 1) return undefined;
  const subjects = ofKind(all, "subject");
  // A noun needs a preposition, unless it closes a condition: "of Sales employees".
  if (subjects.some(({ bare, start }) => bare && !conditions.some(({ end }) => end === start))) return undefined;

  const filters = unique(conditions.flatMap((each) => each.filters));
  const counts = subjects.map(({ subject }) => subject.count).filter(({ fn }) => fn !== "count");
  const reading: Reading = {
    dataset,
    columns: unique(core.columns ?? []),
    groups: core.groups ?? [],
    measures: unique(core.open && counts[0] ? [counts[0]] : (core.measures ?? [])),
    filters,
    flags: unique(conditions.flatMap(({ flags = [] }) => flags)),
    unmatched: unique(conditions.flatMap(({ unmatched = [] }) => unmatched)),
    nouns: keyNouns(lexicon),
    order: core.order,
    limit: core.limit,
    doubt: core.doubt ?? conditions.find(({ doubt }) => doubt)?.doubt ?? contradiction(filters),
  };
  const acronym = subjects.find(({ subject }) => subject.isAcronym)?.subject;
  if (acronym) {
    const name = escape(dataset.name);
    reading.doubt ??= `No value that the asker may read is ${quote(textOf(question, acronym))}. Write a value as it is stored, or say “in the ${name} dataset” for all of it.`;
  }
  reading.doubt ??= negatesGroups(reading, core, conditions, lexicon);
  const isAverage = reading.measures.length > 0 && reading.measures.every(({ fn }) => fn === "avg" || fn === "median");
  if (ofKind(all, "per row").length > 0 && !(isAverage && core.form === "aggregate")) return undefined;

  // "Customers in all regions" would be those who are in every one.
  const isPlainAggregate = core.form === "aggregate" && reading.measures.every(({ fn }) => fn !== "count_distinct");
  if (ofKind(all, "all values").length > 0 && !isPlainAggregate) return undefined;

  const grouped = withGroups(reading, core, unique(groupings.flatMap(({ fields }) => fields)));
  const ordered = grouped && withOrder(grouped, sorts[0], limits[0]);
  if (!ordered || (ordered.limit ?? 0) < MAX_QUERY_ROWS) return ordered;
  return { ...ordered, doubt: `I can show fewer than ${MAX_QUERY_ROWS} rows at a time.` };
}

function keyNouns({ question, subjects }: Lexicon): Reading["nouns"] {
  return subjects.flatMap((each) => {
    const { fn, field } = each.count;
    const fits = fn === "count_distinct" && field !== undefined && each.plural && each.cost < COST.typo;
    return fits ? [{ field, noun: textOf(question, each).toLowerCase() }] : [];
  });
}

/** A department with no managers is not a department with a row that is no manager, which is all that a filter finds. */
function negatesGroups(
  { groups, measures }: Reading,
  core: Core,
  conditions: Condition[],
  { subjects }: Lexicon,
): string | undefined {
  const isOnePerson = (field: string): boolean =>
    subjects.some(({ kind, key }) => kind === "people" && key?.name === field);
  const counted = measures.flatMap(({ fn, field }) => (fn === "count_distinct" && field !== undefined ? [field] : []));
  const [thing] = (core.form === "distinct" ? groups : counted).filter((field) => !isOnePerson(field));
  const isRisky = conditions.some(
    ({ negation, opening, filters, flags = [] }) =>
      negation === "not" && opening !== "where" && [...filters, ...flags].some(({ field }) => field !== thing),
  );
  if (thing === undefined || !isRisky) return undefined;
  return (
    `I test one row at a time, so I cannot find each ${escape(thing)} that has no matching row at all. ` +
    "To leave rows out instead, write “where … is not …”."
  );
}

function withGroups(reading: Reading, core: Core, groups: string[]): Reading | undefined {
  if (groups.length === 0) return core.form === "aggregate" && core.order ? undefined : reading;
  if (core.form === "aggregate" || core.form === "distinct")
    return { ...reading, groups: unique([...groups, ...reading.groups]) };
  if (core.form === "ranking" || core.limit !== undefined) return undefined;
  const [first, ...rest] = groups;
  if (core.listed)
    return first !== undefined && rest.length === 0 ? { ...reading, order: { by: first, desc: false } } : undefined;
  if (core.countByGroup) return { ...reading, groups, measures: [core.countByGroup] };
  const [column] = reading.columns;
  if (column === undefined) return undefined;
  const by = groups.join(" and ");
  const isText = reading.dataset.fields.some(
    ({ name, type }) => name === column && type !== "integer" && type !== "decimal",
  );
  const choices = isText
    ? [`count by ${by} and ${column}`, `number of distinct ${column} by ${by}`]
    : [`total ${column} by ${by}`, `average ${column} by ${by}`];
  const doubt = paragraphs(`What should I work out for each ${escape(by)}? For example:`, bullets(choices.map(quote)));
  return { ...reading, groups, doubt };
}

function withOrder(
  reading: Reading,
  sort?: Extract<Modifier, { kind: "sort" }>,
  limit?: Extract<Modifier, { kind: "limit" }>,
): Reading | undefined {
  if (!sort && !limit) return reading;
  const { groups, measures, order } = reading;
  if (reading.limit !== undefined && (limit ?? order)) return undefined;
  if (measures.length > 0 && groups.length === 0) return undefined;
  const ranked = { ...reading, limit: limit?.count ?? reading.limit };
  if (!sort && limit?.desc === undefined) return ranked;
  if (sort && limit?.desc !== undefined) return undefined;

  const wanted = sort?.by ?? order?.by ?? (measures.length === 1 ? measures[0] : undefined);
  if (wanted === undefined || (order && sort?.by)) return undefined;
  const desc = sort?.desc ?? limit?.desc ?? false;
  if (typeof wanted === "string" && (groups.length === 0 || groups.includes(wanted))) {
    const columns = reading.columns.length > 0 ? unique([...reading.columns, wanted]) : [];
    return { ...ranked, columns, order: { by: wanted, desc } };
  }
  const [by, ...rest] = measures.filter(({ fn, field }) => {
    if (typeof wanted === "string") return field === wanted;
    return wanted.field === undefined ? fn.startsWith("count") : fn === wanted.fn && field === wanted.field;
  });
  return by && rest.length === 0 ? { ...ranked, order: { by, desc } } : undefined;
}
