import type { Filter } from "@/lib/data/query";
import { escape, joinWords } from "./markdown";
import { countedNoun, type Dataset, type Measure, type Reading } from "./reading";

const MEASURES = {
  count: "number of rows with a value for",
  count_distinct: "number of distinct values of",
  sum: "total of",
  avg: "average of",
  median: "median of",
  min: "minimum of",
  max: "maximum of",
};
const NUMBERS = { "=": "is", "!=": "is not", "<": "is under", "<=": "is at most", ">": "is over", ">=": "is at least" };
const DAYS = { ...NUMBERS, "<": "is before", "<=": "is on or before", ">": "is after", ">=": "is on or after" };

function describeMeasure(measure: Measure, reading: Reading): string {
  const { fn, field } = measure;
  if (field === undefined) return "number of rows";
  const noun = countedNoun(measure, reading);
  return noun === undefined
    ? `${MEASURES[fn]} ${escape(field)}`
    : `number of ${escape(noun)} (each ${escape(field)} once)`;
}

function describeFilter(filter: Filter, dataset: Dataset): string {
  const name = escape(filter.field);
  const type = dataset.fields.find((field) => field.name === filter.field)?.type;
  const show = (value: string | number | boolean): string => escape(String(value));
  switch (filter.op) {
    case "is_null":
      return `${name} is empty`;
    case "not_null":
      return `${name} is not empty`;
    case "contains":
      return `${name} contains ${show(filter.value)}`;
    case "in":
      return `${name} is ${joinWords(filter.value.map(show), "or")}`;
    case "not_in":
      return `${name} is not ${filter.value.map(show).join(" and not ")}`;
    default: {
      const relation = (type === "date" || type === "timestamp" ? DAYS : NUMBERS)[filter.op];
      return `${name} ${relation} ${show(filter.value)}${type === "timestamp" ? " (UTC)" : ""}`;
    }
  }
}

function describeHeart(reading: Reading): string {
  const { columns, groups, measures, order, limit } = reading;
  const names = (fields: string[]): string => joinWords(fields.map(escape), "and");
  const key = order && (typeof order.by === "string" ? escape(order.by) : describeMeasure(order.by, reading));
  const shown = columns.length > 0 ? `, showing ${names(columns)}` : "";
  if (order && limit !== undefined && measures.length <= 1) {
    const things =
      groups.length > 0
        ? `${limit === 1 ? "" : `${limit} values of `}${names(groups)}`
        : limit === 1
          ? "row"
          : `${limit} rows`;
    const ranksMeasure = measures.length === 0 || typeof order.by !== "string";
    if (ranksMeasure) return `The ${things} with the ${order.desc ? "highest" : "lowest"} ${key ?? ""}${shown}`;
  }
  const ending = `${order ? `, sorted by ${key ?? ""}${order.desc ? " from the highest" : ""}` : ""}${limit === undefined ? "" : `, the first ${limit} only`}`;
  if (measures.length === 0)
    return `${groups.length > 0 ? `Distinct values of ${names(groups)}` : `Rows${shown}`}${ending}`;
  const text = `${joinWords(
    measures.map((each) => describeMeasure(each, reading)),
    "and",
  )}${groups.length > 0 ? ` by ${names(groups)}` : ""}`;
  return text.charAt(0).toUpperCase() + text.slice(1) + ending;
}

/** A reading in one plain sentence: "Average of bonus by department, in payroll, where country is DE." */
export function describeReading(reading: Reading): string {
  const { dataset, filters, flags } = reading;
  const conditions = [
    ...filters.map((filter) => describeFilter(filter, dataset)),
    ...flags.map(({ field, yes }) => `${escape(field)} is ${yes ? "yes" : "no"}`),
  ];
  const where = conditions.length > 0 ? `, where ${conditions.join(" and ")}` : "";
  return `${describeHeart(reading)}, in ${escape(dataset.name)}${where}.`;
}
