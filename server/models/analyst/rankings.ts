import { isNumeric } from "@/lib/data/values";
import type { Core } from "./assemble";
import { ageFields, fieldsCalled, is } from "./comparisons";
import { adjectives, type Condition } from "./conditions";
import { ADDITIVE, hasWordFrom, NOT_ADDITIVE } from "./english";
import { isDate } from "./field-mentions";
import { field, quantityField, rowSubject, shownField } from "./field-phrases";
import { bullets, escape, paragraphs, quote } from "./markdown";
import { counted, measured, ownAggregate } from "./measures";
import { type Modifier, modifiers } from "./modifiers";
import { isKey } from "./names";
import { howMany } from "./numbers";
import {
  after,
  and,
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
  the,
  words,
} from "./parser";
import type { DatasetField, Measure } from "./reading";
import type { Subject } from "./subjects";
import { sameSpan } from "./tokens";

/** What is ranked: the groups of some fields, or else rows. */
interface Ranked {
  groups: string[];
  subject?: Subject;
  conditions: Condition[];
  plural: boolean;
}

/** What it is ranked by: a measure, or a field that came without one. */
type Metric = { conditions: Condition[] } & ({ measure: Measure } | { field: DatasetField });

interface Direction {
  desc: boolean;
  /** "Most" speaks of an amount, while "highest" may speak of one row's value. */
  amount: boolean;
}

const DEFAULT_TOP = 10;

const ranked: Parser<Ranked> = remembered(
  either(
    map(sequence(adjectives, rowSubject), ([conditions, each]) => ({
      groups: [],
      subject: each,
      conditions,
      plural: each.plural,
    })),
    map(sequence(adjectives, listOf(shownField, words("and"))), ([conditions, mentions], { subjects }) => {
      if (
        mentions.some((each) => subjects.some((noun) => noun.namesRows && sameSpan(noun, each) && each.how !== "exact"))
      )
        return undefined;
      return {
        groups: mentions.map((each) => each.field.name),
        conditions,
        plural: mentions.some(({ plural }) => plural),
      };
    }),
    map(adjectives, (conditions, { question }, { end }) =>
      conditions.length > 0 && conditions.every(({ flags }) => !flags)
        ? { groups: [], conditions, plural: question.tokens[end - 1]?.text.endsWith("s") ?? false }
        : undefined,
    ),
  ),
);

const orderedField = either(
  quantityField,
  only(field, (each) => isDate(each.field) && each.how !== "verb"),
);

const metric: Parser<Metric> = remembered(
  either(
    map(orderedField, (each) => ({ field: each.field, conditions: [] })),
    map(measured, ({ measures: [measure, ...rest], conditions }, { fields }, span) => {
      const isFieldName = fields.some(
        (each) => each.how === "exact" && sameSpan(each, span) && each.field.name === measure?.field,
      );
      return measure && rest.length === 0 && !isFieldName ? { measure, conditions } : undefined;
    }),
  ),
);

/** "The most orders", "the fewest managers". "The most sales" may be an amount, so it is not counted. */
const countMetric: Parser<Metric> = map(
  sequence(adjectives, optional(counted)),
  ([conditions, measure], { subjects }, { end }) => {
    if (!measure) return conditions.length > 0 ? { measure: { fn: "count" as const }, conditions } : undefined;
    const noun = subjects.find((each) => each.end === end);
    return (measure.fn === "sum" && noun?.kind !== "tally") ||
      (measure.fn === "count" && noun && (noun.amount || !noun.plural))
      ? undefined
      : { measure, conditions };
  },
);

const height: Parser<Direction> = either(
  means(words("highest|largest|biggest|greatest|maximum|max|longest|top"), { desc: true, amount: false }),
  means(words("lowest|smallest|minimum|min|shortest|bottom"), { desc: false, amount: false }),
);
const amount: Parser<Direction> = either(
  means(words("most"), { desc: true, amount: true }),
  means(words("least|fewest"), { desc: false, amount: true }),
);

const superlative: Parser<[Direction, Metric]> = either(
  sequence(
    height,
    only(metric, (by) => !("field" in by) || isNumeric(by.field.type)),
  ),
  sequence(
    amount,
    either(
      map(quantityField, (each): Metric => ({ field: each.field, conditions: [] })),
      countMetric,
      after(words("number of"), countMetric),
    ),
  ),
  sequence(
    amount,
    only(metric, (by) => "measure" in by && by.measure.fn !== "count" && by.measure.fn !== "count_distinct"),
  ),
  map(sequence(words("latest|most recent|earliest"), orderedField), ([word, each]): [Direction, Metric] | undefined =>
    isDate(each.field)
      ? [
          { desc: word !== "earliest", amount: false },
          { field: each.field, conditions: [] },
        ]
      : undefined,
  ),
);

function isSummed({ name, type }: DatasetField, direction: Direction): boolean {
  return isNumeric(type) && !hasWordFrom(name, NOT_ADDITIVE) && (direction.amount || hasWordFrom(name, ADDITIVE));
}

function rank(thing: Ranked, direction: Direction, by: Metric, limit: number, others: Modifier[]): Core | undefined {
  const { desc } = direction;
  const base = { form: "ranking" as const, limit, modifiers: [...thing.conditions, ...others, ...by.conditions] };
  const { subject: noun } = thing;
  // A thing with a key may have many rows, so an amount is added up over them.
  const hasManyRows = noun?.count.fn === "count_distinct" && "field" in by && isSummed(by.field, direction);
  const groups = noun?.key && (hasManyRows || "measure" in by) ? [noun.key.name] : thing.groups;
  if (groups.length === 0) return "field" in by ? { ...base, order: { by: by.field.name, desc } } : undefined;

  const byMeasure = (measure: Measure): Core => ({
    ...base,
    groups,
    measures: [measure],
    order: { by: measure, desc },
  });
  if ("measure" in by) {
    const ownKey = by.measure.field !== undefined && groups.includes(by.measure.field);
    const ofRows = noun?.count.fn === "count" && by.measure.fn === "count";
    return ownKey || ofRows ? undefined : byMeasure(by.measure);
  }
  const { name } = by.field;
  if (groups.includes(name)) return undefined;
  if (isDate(by.field)) return byMeasure({ fn: desc ? "max" : "min", field: name });
  const own =
    ownAggregate(by.field) ?? (isSummed(by.field, direction) ? { fn: "sum" as const, field: name } : undefined);
  if (own) return byMeasure(own);
  const choices = ["average", "total", desc ? "maximum" : "minimum"].map((word) =>
    quote(`${desc ? "top" : "bottom"} ${limit} ${groups.join(" and ")} by ${word} ${name}`),
  );
  const doubt = paragraphs(
    `Each ${escape(groups.join(" and "))} may have many rows. Which ${escape(name)} should I rank by?`,
    bullets(choices),
  );
  return { ...byMeasure({ fn: "avg", field: name }), doubt };
}

const which = optional(words("which|what|which of the|which of our"));
const has = either(words("has|have|had|with|having|that has|that have|who has|who have"), is);
const rankedBy = words("by|ranked by|in terms of|based on");
const ROWS: Ranked = { groups: [], conditions: [], plural: false };

/** "Top 5", "5 highest", "highest 5". */
const topN = either(
  sequence(height, optional(howMany)),
  map(sequence(howMany, height), ([count, direction]) => [direction, count] as const),
  map(sequence(words("top"), howMany, height), ([, count, direction]) => [direction, count] as const),
);

/** Adjectives that carry their own field: oldest, cheapest, latest. */
const impliedOrder = fork(
  words("oldest|youngest|cheapest|most expensive|least expensive|latest|newest|most recent|earliest"),
  (word, input: Input) => {
    const dates = input.dataset.fields.filter(isDate);
    const ages = ageFields(input);
    const fields = /^(oldest|youngest)$/.test(word)
      ? ages
      : /cheapest|expensive/.test(word)
        ? fieldsCalled(/^(price|cost)$/, input)
        : dates;
    return fields.map((each) => ({ field: each, desc: !/^(youngest|cheapest|least|earliest)/.test(word) }));
  },
);

const rowsOnly = only(ranked, ({ groups }) => groups.length === 0);

export const ranking: Parser<Core> = remembered(
  either(
    map(
      sequence(which, optional(howMany), ranked, modifiers, has, the, superlative),
      ([, count = 1, thing, others, , , [direction, by]]) => rank(thing, direction, by, count, others),
    ),
    map(sequence(words("who"), modifiers, has, the, superlative), ([, others, , , [direction, by]]) =>
      rank(ROWS, direction, by, 1, others),
    ),
    map(
      sequence(words("top|bottom"), howMany, ranked, modifiers, has, the, superlative),
      ([word, count, thing, others, , , [direction, by]]) =>
        word === "bottom" && direction.desc ? undefined : rank(thing, direction, by, count, others),
    ),
    map(
      sequence(topN, ranked, modifiers, rankedBy, the, either(metric, countMetric)),
      ([[{ desc }, count], thing, others, , , by], { dataset }) => {
        // "Highest salary by age" is a maximum for each age.
        const isQuantity = dataset.fields.some(
          ({ name, type }) => thing.groups.includes(name) && isNumeric(type) && !isKey(name),
        );
        if (isQuantity && (count === undefined || "field" in by)) return undefined;
        return rank(thing, { desc, amount: true }, by, count ?? (thing.plural ? DEFAULT_TOP : 1), others);
      },
    ),
    map(
      sequence(topN, quantityField),
      ([
        [{ desc }, count],
        {
          field: { name },
        },
      ]): Core | undefined =>
        count === undefined
          ? undefined
          : { form: "ranking", columns: [name], order: { by: name, desc }, limit: count, modifiers: [] },
    ),
    map(
      sequence(
        optional(words("top")),
        optional(howMany),
        words("most common|most frequent|least common|least frequent"),
        shownField,
      ),
      ([, count, word, each]) =>
        rank(
          { ...ROWS, groups: [each.field.name] },
          { desc: word.startsWith("most"), amount: true },
          { measure: { fn: "count" }, conditions: [] },
          count ?? (each.plural ? DEFAULT_TOP : 1),
          [],
        ),
    ),
    map(
      either(
        sequence(after(optional(words("top")), optional(howMany)), impliedOrder, rowsOnly),
        map(sequence(impliedOrder, howMany, rowsOnly), ([order, count, thing]) => [count, order, thing] as const),
      ),
      ([count, { field: by, desc }, thing]) =>
        rank(
          thing,
          { desc, amount: false },
          { field: by, conditions: [] },
          count ?? (thing.plural ? DEFAULT_TOP : 1),
          [],
        ),
    ),
    map(sequence(which, rowsOnly, modifiers, is, the, impliedOrder), ([, thing, others, , , { field: by, desc }]) =>
      rank(thing, { desc, amount: false }, { field: by, conditions: [] }, 1, others),
    ),
  ),
);

/** "Name and city of the customer with the highest revenue". */
export const columnsOfRanking: Parser<Core> = map(
  sequence(listOf(shownField, sequence(and, the)), words("of|for"), the, ranking),
  ([mentions, , , core]) => {
    const by = core.order?.by;
    if (typeof by !== "string" || core.columns) return undefined;
    return { ...core, columns: [...mentions.map((each) => each.field.name), by] };
  },
);
