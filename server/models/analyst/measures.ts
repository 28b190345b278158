import { isNumeric } from "@/lib/data/values";
import { adjectives, type Condition } from "./conditions";
import { isPlural, stemsOf } from "./english";
import { type FieldMention, isDate } from "./field-mentions";
import { dateField, field, quantityField, shownField, subject } from "./field-phrases";
import { headOf, isKey } from "./names";
import {
  after,
  and,
  costing,
  either,
  listOf,
  map,
  means,
  noting,
  only,
  optional,
  type Parser,
  remembered,
  sequence,
  the,
  words,
} from "./parser";
import { COST, type Dataset, type DatasetField, type Measure } from "./reading";
import { isAboutPeople, type Subject, talliedNoun } from "./subjects";

/** Measures, with the conditions that stood among their words: "number of *female* employees". */
export interface Measured {
  measures: Measure[];
  conditions: Condition[];
  /** A count that does not yet say what it counts. */
  open?: boolean;
}

const fn = either(
  means(words("sum|total|sum total|grand total|combined|sum up|add up"), "sum"),
  means(words("average|avg|mean"), "avg"),
  means(words("median"), "median"),
  means(words("minimum|min|lowest|smallest"), "min"),
  means(words("maximum|max|highest|largest|biggest|greatest"), "max"),
);
const ofThe = optional(words("of|of the|of all|of all the"));
export const distinct = words("distinct|unique|different");

const operand = either(
  quantityField,
  dateField,
  after(
    words("number of|amount of"),
    only(quantityField, ({ field: { name } }) => !isKey(name)),
  ),
);

function apply(fns: Measure["fn"][], mentions: FieldMention[]): Measure[] | undefined {
  const fits = mentions.every((each) => !isDate(each.field) || fns.every((name) => name === "min" || name === "max"));
  return fits ? mentions.flatMap((each) => fns.map((name) => ({ fn: name, field: each.field.name }))) : undefined;
}

/** The aggregate that a name carries in itself: a total of totals is a total, and a maximum of maximums a maximum. */
export function ownAggregate(named: DatasetField): Measure | undefined {
  if (!isNumeric(named.type)) return undefined;
  const stems = stemsOf(named.name);
  const isSum = stems[0] === "total" || stems.join(" ") === "count" || talliedNoun(named) !== undefined;
  if (isSum) return { fn: "sum", field: named.name };
  if (stems[0] === "maximum") return { fn: "max", field: named.name };
  return stems[0] === "minimum" ? { fn: "min", field: named.name } : undefined;
}

/** "Units" are added up, while "departments" and "job levels" are told apart. */
function countOf({ field: counted, how, plural }: FieldMention): Measure | undefined {
  const { name, type } = counted;
  if (how === "thing" || how === "verb" || type === "boolean" || type === "decimal") return undefined;
  if (isKey(name)) return { fn: plural ? "count_distinct" : "count", field: name };
  if (type === "integer" && isPlural(headOf(name))) return undefined;
  return plural ? { fn: "count_distinct", field: name } : undefined;
}

/** What is counted in "how many X" and in "the most X". */
export const counted: Parser<Measure> = remembered(
  either(
    map(subject, ({ count }) => count),
    costing(COST.value, map(field, countOf)),
    map(quantityField, ({ field: { name } }): Measure | undefined =>
      isPlural(headOf(name)) && !isKey(name) ? { fn: "sum", field: name } : undefined,
    ),
    map(
      after(sequence(distinct, optional(words("values of|kinds of|types of"))), shownField),
      (each): Measure | undefined =>
        each.how === "thing" ? undefined : { fn: "count_distinct", field: each.field.name },
    ),
    map(sequence(distinct, shownField, words("values")), ([, each]): Measure => ({
      fn: "count_distinct",
      field: each.field.name,
    })),
    map(after(distinct, subject), ({ key }): Measure | undefined => key && { fn: "count_distinct", field: key.name }),
  ),
);

const headcount = noting(
  only(words("headcount|head count|total headcount"), (_, { dataset }) => isAboutPeople(dataset)),
  () => "I took each row to be one person.",
);

/** "Total employees" is a count, but "total payments" may be a sum wherever there is something to add up. */
function isOnlyCounted({ kind }: Subject, { fields }: Dataset): boolean {
  return (
    kind === "people" ||
    kind === "row" ||
    kind === "tally" ||
    fields.every(({ name, type }) => !isNumeric(type) || isKey(name))
  );
}

const count: Parser<Measured> = either(
  map(
    sequence(
      words("how many|count|number of|count of|total number of|total count|total count of|# of|no of"),
      optional(words("of|the|of the|all|all the|our|of our")),
      adjectives,
      optional(counted),
    ),
    ([, , conditions, measure]) => ({ measures: [measure ?? { fn: "count" }], conditions, open: !measure }),
  ),
  map(sequence(adjectives, subject, words("count")), ([conditions, each]) => ({ measures: [each.count], conditions })),
  map(sequence(words("total"), adjectives, subject), ([, conditions, each], { dataset }) =>
    each.plural && isOnlyCounted(each, dataset) ? { measures: [each.count], conditions } : undefined,
  ),
  map(sequence(words("distinct count of|unique count of"), shownField), ([, each]) => ({
    measures: [{ fn: "count_distinct" as const, field: each.field.name }],
    conditions: [],
  })),
  costing(
    COST.value,
    map(headcount, () => ({ measures: [{ fn: "count" as const }], conditions: [] })),
  ),
);

const aggregate: Parser<Measure[]> = either(
  map(sequence(listOf(fn, sequence(and, the)), ofThe, listOf(operand, and)), ([fns, , mentions]) =>
    apply(fns, mentions),
  ),
  map(sequence(quantityField, words("total|totals|sum|average")), ([each, word]) =>
    apply([word === "average" ? "avg" : "sum"], [each]),
  ),
  map(after(words("how much|how much total"), quantityField), (each) => apply(["sum"], [each])),
  map(sequence(words("earliest|first|latest|last|most recent"), dateField), ([word, each]) =>
    apply([/^(earliest|first)$/.test(word) ? "min" : "max"], [each]),
  ),
  map(quantityField, (each) => {
    const own = each.how === "exact" ? ownAggregate(each.field) : undefined;
    return own && [own];
  }),
);

/** One aggregate phrase, which may hold several measures: "minimum and maximum age". */
export const measured: Parser<Measured> = remembered(
  either(
    count,
    map(aggregate, (measures) => ({ measures, conditions: [] })),
    // "Total 2024 revenue". The field must be named in full, or "overtime hours" would pass for some other hours.
    map(sequence(fn, ofThe, adjectives, operand), ([name, , conditions, each]) => {
      const plain = conditions.length > 0 && each.how === "exact" && conditions.every(({ flags }) => !flags);
      const measures = plain ? apply([name], [each]) : undefined;
      return measures && { measures, conditions };
    }),
  ),
);

/** One query has one set of rows, so no condition may belong to just one of several phrases. */
export const measuredList: Parser<Measured> = map(
  listOf(measured, sequence(and, optional(words("the|their")))),
  (all) => {
    if (all.length === 1) return all[0];
    if (all.some(({ conditions }) => conditions.length > 0)) return undefined;
    return { measures: all.flatMap(({ measures }) => measures), conditions: [] };
  },
);
