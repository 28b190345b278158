import { isNumeric } from "@/lib/data/values";
import type { Core } from "./assemble";
import { ageFields, fieldsCalled, is } from "./comparisons";
import { adjectives } from "./conditions";
import { isPlural, NAME_ENDINGS } from "./english";
import { isDate } from "./field-mentions";
import { dateField, quantityField, rowSubject, shownField, shownFields, standsForRows } from "./field-phrases";
import { counted, measured } from "./measures";
import { modifiers } from "./modifiers";
import { isKey, toName, withoutEnding } from "./names";
import { howMany } from "./numbers";
import {
  after,
  either,
  fork,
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
import { type Direction, type Metric, rank, type Ranked } from "./rank";
import type { Dataset } from "./reading";
import { sameSpan } from "./tokens";

const DEFAULT_TOP = 10;
const ROWS: Ranked = { groups: [], conditions: [], plural: false };

function isOwnName(name: string, dataset: Dataset): boolean {
  const field = toName(name);
  const noun = toName(dataset.name).headStem;
  return (
    field.key === "name" || field.key === noun || ["full", noun].includes(withoutEnding(field, NAME_ENDINGS) ?? "")
  );
}

const ranked: Parser<Ranked> = remembered(
  either(
    map(sequence(adjectives, rowSubject), ([conditions, subject]) => ({
      ...ROWS,
      subject,
      conditions,
      plural: subject.plural,
    })),
    map(sequence(adjectives, listOf(shownField, words("and"))), ([conditions, mentions], input) => {
      if (mentions.some((each) => standsForRows(each, input))) return undefined;
      const groups = mentions.map(({ field }) => field.name);
      const ownNames = groups.every((name) => isOwnName(name, input.dataset));
      return { groups, conditions, ownNames, plural: mentions.some(({ plural }) => plural) };
    }),
    map(adjectives, (conditions, { question }, { end }) =>
      conditions.at(-1)?.shape === "value"
        ? { ...ROWS, conditions, plural: isPlural(question.tokens[end - 1]?.text ?? "") }
        : undefined,
    ),
  ),
);
const rankedRows = only(ranked, ({ groups, ownNames }) => groups.length === 0 || ownNames === true);

const byQuantity: Parser<Metric> = map(quantityField, ({ field }) => ({ field, conditions: [] }));
const byDate: Parser<Metric> = map(dateField, ({ field }) => ({ field, conditions: [] }));

const byMeasure: Parser<Metric> = map(measured, ({ measures: [measure, ...rest], conditions }, { fields }, span) => {
  const isFieldName = fields.some((each) => each.how === "exact" && sameSpan(each, span));
  return measure && rest.length === 0 && !isFieldName ? { measure, conditions } : undefined;
});

/** "The most orders", "the fewest managers". "The most sales" may be an amount, so it is not counted. */
const byCount: Parser<Metric> = map(
  sequence(adjectives, optional(counted)),
  ([conditions, measure], { subjects }, { end }) => {
    if (!measure) return conditions.length > 0 ? { measure: { fn: "count" as const }, conditions } : undefined;
    const noun = subjects.find((each) => each.end === end);
    const isAmount =
      measure.fn === "sum" ? noun?.kind !== "tally" : measure.fn === "count" && noun && (noun.amount || !noun.plural);
    return isAmount ? undefined : { measure, conditions };
  },
);

export const height: Parser<Direction> = either(
  means(words("highest|largest|biggest|greatest|maximum|max|longest|top"), { desc: true, amount: false }),
  means(words("lowest|smallest|minimum|min|shortest|bottom"), { desc: false, amount: false }),
);
const amount: Parser<Direction> = map(words("most|least|fewest"), (word) => ({ desc: word === "most", amount: true }));
const recency: Parser<Direction> = map(words("latest|most recent|earliest"), (word) => ({
  desc: word !== "earliest",
  amount: false,
}));

const superlative = after(
  sequence(either(words("has|have|had|with|having|that has|that have|who has|who have"), is), the),
  either(
    sequence(height, either(byQuantity, byMeasure)),
    sequence(amount, either(byQuantity, byMeasure, byCount)),
    sequence(recency, byDate),
  ),
);

/** "Top 5", "5 highest", "highest 5". */
const topN = either(
  sequence(height, optional(howMany)),
  map(sequence(optional(words("top")), howMany, height), ([, count, direction]) => [direction, count] as const),
);

/** Adjectives that carry their own field: oldest, cheapest, latest. */
const impliedOrder = fork(
  words("oldest|youngest|cheapest|most expensive|least expensive|latest|newest|most recent|earliest"),
  (word, input): [Direction, Metric][] => {
    const priced = /cheapest|expensive/.test(word) ? fieldsCalled(/^(price|cost)$/, input) : undefined;
    const fields = priced ?? (/oldest|youngest/.test(word) ? ageFields(input) : input.dataset.fields.filter(isDate));
    const desc = !/^(youngest|cheapest|least|earliest)/.test(word);
    return fields.map((field) => [
      { desc, amount: false },
      { field, conditions: [] },
    ]);
  },
);

function limitFor(count: number | undefined, { plural }: { plural: boolean }): number {
  return count ?? (plural ? DEFAULT_TOP : 1);
}

const which = optional(words("which|what|which of the|which of our"));

/** "Which team has the most points", "who has the highest score", "top 3 teams with the most points". */
const whichHas = either(
  map(sequence(which, optional(howMany), ranked, modifiers, superlative), ([, count = 1, thing, others, order]) =>
    rank(thing, ...order, count, others),
  ),
  map(sequence(words("who"), modifiers, superlative), ([, others, order]) => rank(ROWS, ...order, 1, others)),
  map(sequence(words("top|bottom"), howMany, ranked, modifiers, superlative), ([word, count, thing, others, order]) =>
    word === "bottom" && order[0].desc ? undefined : rank(thing, ...order, count, others),
  ),
);

/** "Top 5 teams by points". */
const topBy = map(
  sequence(
    topN,
    optional(ranked),
    modifiers,
    words("by|ranked by|in terms of|based on"),
    the,
    either(byQuantity, byDate, byMeasure, byCount),
  ),
  ([[{ desc }, count], thing, others, , , by], { dataset }) => {
    // "Highest salary by age" is a maximum for each age.
    const isQuantity = dataset.fields.some(
      ({ name, type }) => thing?.groups.includes(name) && isNumeric(type) && !isKey(name),
    );
    if ((isQuantity || !thing) && count === undefined) return undefined;
    if (isQuantity && "field" in by) return undefined;
    return rank(thing ?? ROWS, { desc, amount: true }, by, limitFor(count, thing ?? ROWS), others);
  },
);

/** "5 highest salaries". */
const topValues = map(sequence(topN, quantityField), ([[{ desc }, limit], { field }]): Core | undefined =>
  limit === undefined
    ? undefined
    : { form: "ranking", columns: [field.name], order: { by: field.name, desc }, limit, modifiers: [] },
);

const topCount = sequence(optional(words("top")), optional(howMany));

const mostCommon = map(
  sequence(topCount, amount, words("common|frequent"), shownField),
  ([[, count], direction, , each]) =>
    rank(
      { ...ROWS, groups: [each.field.name] },
      direction,
      { measure: { fn: "count" }, conditions: [] },
      limitFor(count, each),
    ),
);

/** "The 3 oldest members", "which product is the cheapest". */
const byAdjective = either(
  map(sequence(topCount, impliedOrder, rankedRows), ([[, count], order, thing]) =>
    rank({ ...thing, groups: [] }, ...order, limitFor(count, thing)),
  ),
  map(sequence(impliedOrder, howMany, rankedRows), ([order, count, thing]) =>
    rank({ ...thing, groups: [] }, ...order, count),
  ),
  map(sequence(which, rankedRows, modifiers, is, the, impliedOrder), ([, thing, others, , , order]) =>
    rank({ ...thing, groups: [] }, ...order, 1, others),
  ),
);

export const ranking: Parser<Core> = remembered(either(whichHas, topBy, topValues, mostCommon, byAdjective));

/** "Name and city of the customer with the highest revenue". */
export const columnsOfRanking: Parser<Core> = map(
  sequence(shownFields, words("of|for"), the, ranking),
  ([mentions, , , core]) => {
    const by = core.order?.by;
    if (typeof by !== "string") return undefined;
    return { ...core, columns: [...mentions.map(({ field }) => field.name), by] };
  },
);
