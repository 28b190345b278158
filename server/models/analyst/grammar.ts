import { assemble, type Core } from "./assemble";
import { adjectives } from "./conditions";
import { isDate } from "./field-mentions";
import { rowSubject, shownFields, standsForRows } from "./field-phrases";
import type { Lexicon } from "./lexicon";
import { counted, distinct, measured, measuredList, ownAggregate } from "./measures";
import { type Modifier, modifiers } from "./modifiers";
import { howMany } from "./numbers";
import {
  after,
  either,
  type Input,
  map,
  only,
  optional,
  type Parse,
  type Parser,
  remembered,
  sequence,
  words,
} from "./parser";
import { columnsOfRanking, height, ranking } from "./rankings";
import type { Dataset, Reading } from "./reading";

const courtesy = sequence(
  optional(words("hi|hello|hey|hi ,|hello ,|hey ,")),
  optional(
    words(
      "please|can you|could you|can you please|could you please|i want|i need|i want to know|i would like|i'd like|i'd like to know",
    ),
  ),
);
const verb = words(
  `list|list of|a list of|show|show me|show us|display|give|give me|give us|get|get me|find|tell me|tell us|calculate|compute|
  see|to see|what is|what are|what was|what were|what 's|whats|who is|who are|who 's|when is|when was|which is|which are|
  tell me what is|show me a list of|give me a list of`,
);
const determiner = optional(words("the|all|all the|all of the|our|all our|every|the overall|overall"));

/** Where there are dates, "the first 3 orders" may be the earliest, so "first" goes only with "rows". */
const firstN = optional(
  either(
    howMany,
    only(
      after(words("first"), howMany),
      (_, { dataset, subjects }, { end }) =>
        !dataset.fields.some(isDate) || subjects.some(({ start, kind }) => start === end && kind === "row"),
    ),
  ),
);
const asking = optional(words("which|what"));

const aggregate: Parser<Core> = map(measuredList, ({ measures, conditions, open }) => ({
  form: "aggregate",
  measures,
  open,
  modifiers: conditions,
}));

const rows: Parser<Core> = either(
  map(
    sequence(
      asking,
      firstN,
      adjectives,
      rowSubject,
      optional(after(words("with their|and their|showing"), shownFields)),
    ),
    ([, limit, conditions, noun, shown]): Core => ({
      form: "rows",
      limit,
      modifiers: conditions,
      columns: shown?.map(({ field }) => field.name),
      countByGroup: noun.plural && !noun.amount && !shown ? noun.count : undefined,
    }),
  ),
  // "Customers per country", where the customers are only a key in these rows.
  map(sequence(adjectives, counted), ([conditions, measure], { question, subjects }, { end }): Core | undefined => {
    const isKeyNoun = subjects.some((each) => each.end === end && each.kind === "key" && each.plural);
    const isGrouped = /^(by|per)$/.test(question.tokens[end]?.text ?? "");
    return isKeyNoun && isGrouped ? { form: "aggregate", measures: [measure], modifiers: conditions } : undefined;
  }),
  map(sequence(asking, firstN, shownFields), ([asked, limit, mentions], input): Core | undefined => {
    const names = mentions.map(({ field }) => field.name);
    const [first, ...rest] = mentions;
    if (first && rest.length === 0) {
      if (standsForRows(first, input)) return undefined;
      // "List the cities" wants each city once, and "list the cities of customers" wants a row for each customer.
      const isOfRows = input.subjects.some(
        (each) => each.namesRows && each.start >= first.end && input.question.tokens[first.end]?.text === "of",
      );
      const wantsEachOnce = asked !== undefined || (first.plural && !isOfRows);
      const isCategory = first.field.type === "text" || first.how === "thing";
      if (wantsEachOnce && isCategory && limit === undefined) return { form: "distinct", groups: names, modifiers: [] };
    }
    return { form: "rows", columns: names, limit, modifiers: [] };
  }),
  map(
    sequence(
      asking,
      firstN,
      only(adjectives, (all) => all.at(-1)?.shape === "value"),
    ),
    ([, limit, conditions]): Core => ({ form: "rows", limit, modifiers: conditions }),
  ),
  map(words("who|everyone|everything"), (): Core => ({ form: "rows", modifiers: [] })),
);

const distinctValues: Parser<Core> = map(
  sequence(
    asking,
    either(sequence(distinct, optional(words("values of"))), words("values of")),
    shownFields,
    optional(words("values")),
  ),
  ([, , mentions]) => ({ form: "distinct", groups: mentions.map(({ field }) => field.name), modifiers: [] }),
);

const breakdown: Parser<Core> = map(
  either(
    after(words("breakdown of|distribution of|breakdown by"), shownFields),
    map(sequence(shownFields, words("breakdown|distribution")), ([mentions]) => mentions),
  ),
  (mentions): Core | undefined =>
    mentions.every(({ field }) => field.type === "text" || field.type === "boolean")
      ? {
          form: "aggregate",
          measures: [{ fn: "count" }],
          groups: mentions.map(({ field }) => field.name),
          modifiers: [],
        }
      : undefined,
);

/** "Highest average bonus by team": every team, from the highest. */
const sortedAggregate: Parser<Core> = map(
  sequence(height, measured),
  ([{ desc }, { measures, conditions }], { fields }, { start }) => {
    const [by, ...rest] = measures;
    const isFieldName = fields.some(
      (each) => each.how === "exact" && each.start === start + 1 && each.field.name === by?.field,
    );
    return by && rest.length === 0 && !isFieldName
      ? { form: "aggregate" as const, measures, order: { by, desc }, modifiers: conditions }
      : undefined;
  },
);

const core = remembered(either(aggregate, sortedAggregate, ranking, columnsOfRanking, rows, distinctValues, breakdown));

/** "In Sales, ...", "for each team ...". A question that opens with "does" or "is" wants a yes or a no. */
const leadingModifiers = only(modifiers, (all, { question }, { start }) => {
  const opensQuestion = /^(is|are|was|were|do|does|did|has|have|who|which|when|that)$/.test(
    question.tokens[start]?.text ?? "",
  );
  return all.length === 0 || (!opensQuestion && all.every(({ kind }) => kind !== "sort" && kind !== "limit"));
});
const owner = map(sequence(adjectives, words("'s")), ([conditions]) =>
  conditions.length > 0 ? conditions : undefined,
);
const closingModifiers = remembered(only(modifiers, (_, { question }, { end }) => end === question.tokens.length));

/** Where a field is called "total revenue", those words ask for a total, unless the asker said "list". */
function mistakesOwnAggregate(heart: Core, others: Modifier[], dataset: Dataset): boolean {
  const own = (name?: string): string | undefined => {
    const field = dataset.fields.find((each) => each.name === name);
    return field && ownAggregate(field)?.fn;
  };
  const { form, columns = [], measures = [], listed, limit } = heart;
  if (form === "rows") return columns.length === 1 && own(columns[0]) !== undefined && !listed && limit === undefined;
  const isGrouped = others.some(({ kind }) => kind === "group");
  return form === "aggregate" && listed === true && !isGrouped && measures.every(({ fn, field }) => own(field) === fn);
}

const wholeQuestion: Parser<Reading> = map(
  sequence(
    courtesy,
    leadingModifiers,
    optional(words(",")),
    optional(verb),
    determiner,
    optional(owner),
    core,
    closingModifiers,
  ),
  ([, before, , opening, , owners = [], found, behind], input) => {
    const heart = { ...found, listed: opening?.includes("list") };
    const others = [...before, ...owners, ...behind];
    return mistakesOwnAggregate(heart, others, input.dataset) ? undefined : assemble(heart, others, input);
  },
);

const MAX_STEPS = 150_000;

/** Every reading that explains every word. Undefined when there are too many to weigh. */
export function readingsIn(lexicon: Lexicon): Parse<Reading>[] | undefined {
  const input: Input = { ...lexicon, stepsLeft: MAX_STEPS };
  const readings = wholeQuestion(input, 0);
  return input.stepsLeft < 0 ? undefined : readings;
}
