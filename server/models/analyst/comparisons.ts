import type { Filter } from "@/lib/data/query";
import { isNumeric } from "@/lib/data/values";
import { PEOPLE_NOUNS, STAFF_NOUNS, stem, stemsOf } from "./english";
import { isDate } from "./field-mentions";
import { field, quantityField } from "./field-phrases";
import { headOf } from "./names";
import { quantity } from "./numbers";
import {
  after,
  costing,
  either,
  fork,
  type Input,
  listOf,
  map,
  means,
  only,
  optional,
  type Parser,
  remembered,
  sequence,
  words,
} from "./parser";
import { addDays, type Interval, interval } from "./periods";
import { COST, type DatasetField } from "./reading";
import type { Span } from "./tokens";

type Operator = "<" | "<=" | ">" | ">=";

interface Bound {
  op: Operator;
  value: number | string;
}

export const is = words("is|are|was|were");

const operator: Parser<Operator> = either(
  means(words(">|over|above|more than|greater than|higher than|larger than|bigger than|exceeding|exceeds"), ">"),
  means(words("<|under|below|less than|fewer than|lower than|smaller than"), "<"),
  means(words(">=|at least|no less than|no fewer than|greater than or equal to|at or above"), ">="),
  means(words("<=|at most|up to|no more than|less than or equal to|at or below"), "<="),
);
const trailingOperator: Parser<Operator> = either(
  means(words("+|or more|or above|or higher|or over|or greater|or older|and above|and over|and up"), ">="),
  means(words("or less|or fewer|or below|or lower|or under|or younger|and below|and under"), "<="),
);

const oneBound: Parser<Bound> = either(
  map(sequence(operator, quantity), ([op, { value }]) => ({ op, value })),
  map(sequence(quantity, trailingOperator), ([{ value }, op]) => ({ op, value })),
);

const range = map(
  either(
    sequence(words("between"), quantity, words("and"), quantity),
    sequence(optional(words("from|between")), quantity, words("to|-"), quantity),
  ),
  ([, low, , high]): Bound[] | undefined => {
    // "Between 50 and 60k" may start at 50 or at 50000.
    if (high.scaled && !low.scaled && Number(low.value) > 0 && Number(low.value) < 1000) return undefined;
    return [
      { op: ">=", value: low.value },
      { op: "<=", value: high.value },
    ];
  },
);

const bounds = remembered(either(range, listOf(oneBound, words("and|but"))));
const equalities = map(listOf(quantity, words("or|,|, or|and|, and")), (all) => all.map(({ value }) => value));

export function oneOf(name: string, values: (string | number | boolean)[]): Filter {
  const [first, ...rest] = new Set(values);
  return first !== undefined && rest.length === 0
    ? { field: name, op: "=", value: first }
    : { field: name, op: "in", value: [...new Set(values)] };
}

function boundFilters({ name, type }: DatasetField, all: Bound[]): Filter[] {
  return all.map(({ op, value }) => {
    if (type !== "integer" || typeof value === "string" || Number.isInteger(value)) return { field: name, op, value };
    return op.startsWith(">")
      ? { field: name, op: ">=", value: Math.ceil(value) }
      : { field: name, op: "<=", value: Math.floor(value) };
  });
}

export function fieldsCalled(head: RegExp, { dataset }: Input): DatasetField[] {
  return dataset.fields.filter(({ name, type }) => isNumeric(type) && head.test(stem(headOf(name))));
}

export function ageFields({ dataset }: Input): DatasetField[] {
  return dataset.fields.filter(({ name, type }) => isNumeric(type) && stemsOf(name).join(" ") === "age");
}

const yearsOld = words("years old|years of age");
const age: Parser<Bound[]> = either(
  map(
    sequence(words("older than|younger than"), quantity, optional(either(yearsOld, words("years")))),
    ([word, { value }]): Bound[] => [{ op: word === "older than" ? ">" : "<", value }],
  ),
  after(words("aged"), bounds),
  map(sequence(bounds, yearsOld), ([all]) => all),
  costing(
    COST.part,
    only(
      map(sequence(bounds, optional(words("years"))), ([all]) => all),
      isAboutAge,
    ),
  ),
);

/** "People over 40" is about age. "Orders over 40", "bonus over 40" and "people with over 40" are not. */
function isAboutAge(all: Bound[], { question, fields }: Input, { start }: Span): boolean {
  const before = question.tokens.slice(0, start).map(({ text }) => stem(text));
  const followsNumber = fields.some(
    (each) => each.start < start && each.end >= start - 2 && each.how !== "thing" && isNumeric(each.field.type),
  );
  return (
    before.some((word) => PEOPLE_NOUNS.has(word) || STAFF_NOUNS.has(word)) &&
    !followsNumber &&
    !/^(with|have|has|had|having|work|working|made|for|at|of)$/.test(before.at(-1) ?? "") &&
    all.every(({ value }) => Number(value) >= 16 && Number(value) <= 100)
  );
}

/** What follows a numeric field: "over 5", "between 1 and 3", "2 or 3". */
export const numberTest: Parser<(field: DatasetField) => Filter[]> = remembered(
  either(
    map(bounds, (all) => (tested: DatasetField) => boundFilters(tested, all)),
    map(after(optional(words("exactly")), equalities), (values) => (tested: DatasetField) => [
      oneOf(tested.name, values),
    ]),
  ),
);

/** Comparisons that do not begin with their field: "more than 5 years at company", "older than 40". */
export const numberFirst: Parser<Filter[]> = either(
  map(sequence(bounds, optional(words("in|of")), quantityField), ([all, , each]) => boundFilters(each.field, all)),
  fork(age, (all, input) => ageFields(input).map((each) => boundFilters(each, all))),
  fork(after(words("aged"), equalities), (values, input) => ageFields(input).map(({ name }) => [oneOf(name, values)])),
);

/** "With 3 bedrooms". */
export const numberOfField: Parser<Filter[]> = map(
  sequence(optional(words("exactly")), equalities, quantityField),
  ([, values, each]) => [oneOf(each.field.name, values)],
);

export function isYear({ name, type }: DatasetField): boolean {
  return type === "integer" && /^(year|yr)$/.test(headOf(name)) && stemsOf(name).length <= 2;
}

/** Undefined when the field cannot express the interval: a field of years has no months. */
function intervalFilters(tested: DatasetField, { start, end }: Interval): Filter[] | undefined {
  const { name, type } = tested;
  const between = (low?: string | number, high?: string | number, op: Operator = "<="): Filter[] => {
    if (low !== undefined && low === high) return [{ field: name, op: "=", value: low }];
    return [
      ...(low === undefined ? [] : [{ field: name, op: ">=" as const, value: low }]),
      ...(high === undefined ? [] : [{ field: name, op, value: high }]),
    ];
  };
  if (type === "timestamp") return between(start, end, "<");
  if (type === "date") return between(start, end && addDays(end, -1));
  if (!isYear(tested) || [start, end].some((day) => day && !day.endsWith("-01-01"))) return undefined;
  return between(start && parseInt(start), end && parseInt(end) - 1);
}

const intervals = map(listOf(interval, words("and|but")), (all) => {
  const [starts, ends] = [all.flatMap(({ start }) => start ?? []), all.flatMap(({ end }) => end ?? [])];
  return starts.length > 1 || ends.length > 1 ? undefined : { start: starts[0], end: ends[0] };
});

export const namedPeriod: Parser<Filter[]> = map(sequence(field, optional(is), intervals), ([each, , days]) =>
  intervalFilters(each.field, days),
);

/** With no field named, each date field is a reading, so two of them tie. */
export const barePeriod: Parser<Filter[]> = costing(
  COST.slight,
  fork(intervals, (days, { dataset }) => {
    const dated = dataset.fields.filter((each) => isDate(each) || isYear(each));
    // "Customers in 2024" is not about when they were born.
    if (dated.every(({ name }) => /birth|born|dob/i.test(name))) return [];
    return dated.map((each) => intervalFilters(each, days)).filter((filters) => filters !== undefined);
  }),
);
