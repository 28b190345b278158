import { assemble, type Core } from "./assemble";
import { adjectives } from "./conditions";
import { rowSubject, shownField } from "./field-phrases";
import type { Lexicon } from "./lexicon";
import { counted, distinct, measuredList, ownAggregate } from "./measures";
import { modifiers } from "./modifiers";
import { howMany } from "./numbers";
import {
  after,
  and,
  either,
  type Input,
  listOf,
  map,
  only,
  optional,
  type Parse,
  type Parser,
  remembered,
  sequence,
  the,
  words,
} from "./parser";
import { columnsOfRanking, ranking } from "./rankings";
import type { Reading } from "./reading";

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
const columns = listOf(shownField, sequence(and, the));
const firstN = optional(after(optional(words("first")), howMany));
const asking = optional(words("which|what"));

const aggregate: Parser<Core> = map(measuredList, ({ measures, conditions, open }) => ({
  form: "aggregate",
  measures,
  open,
  modifiers: conditions,
}));

const rows: Parser<Core> = either(
  map(
    sequence(asking, firstN, adjectives, rowSubject, optional(after(words("with their|and their|showing"), columns))),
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
  map(sequence(asking, firstN, columns), ([asked, limit, mentions], { subjects }): Core | undefined => {
    const names = mentions.map(({ field }) => field.name);
    const [first, ...rest] = mentions;
    if (!first || rest.length > 0) return { form: "rows", columns: names, limit, modifiers: [] };
    if (
      subjects.some(
        (each) => each.namesRows && each.start === first.start && each.end === first.end && first.how !== "exact",
      )
    )
      return undefined;
    const isCategory = first.field.type === "text" || first.how === "thing";
    const isOfRows = subjects.some((each) => each.namesRows && each.start >= first.end);
    return isCategory && (asked !== undefined || (first.plural && !isOfRows)) && limit === undefined
      ? { form: "distinct", groups: names, modifiers: [] }
      : { form: "rows", columns: names, limit, modifiers: [] };
  }),
  map(
    sequence(
      asking,
      firstN,
      only(adjectives, (all) => all.length > 0 && all.every(({ flags }) => !flags)),
    ),
    ([, limit, conditions]): Core => ({ form: "rows", limit, modifiers: conditions }),
  ),
  map(words("who|everyone|everything"), (): Core => ({ form: "rows", modifiers: [] })),
);

const distinctValues: Parser<Core> = map(
  sequence(
    asking,
    either(sequence(distinct, optional(words("values of"))), words("values of")),
    columns,
    optional(words("values")),
  ),
  ([, , mentions]) => ({ form: "distinct", groups: mentions.map(({ field }) => field.name), modifiers: [] }),
);

const breakdown: Parser<Core> = map(
  either(
    after(words("breakdown of|distribution of|breakdown by"), columns),
    map(sequence(columns, words("breakdown|distribution")), ([mentions]) => mentions),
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

const core = remembered(either(aggregate, ranking, columnsOfRanking, rows, distinctValues, breakdown));

const toTheEnd = remembered(only(modifiers, (_, { question }, { end }) => end === question.tokens.length));

const wholeQuestion: Parser<Reading> = map(
  sequence(courtesy, modifiers, optional(words(",")), optional(verb), determiner, core, toTheEnd),
  ([, before, , opening, , heart, behind], { dataset }) => {
    // Only a phrase with its own preposition can come first: "in Sales, ...", "for each team ...", or an owner: "Ada's ...".
    const isOwner = before.at(-1)?.kind === "aside" && opening === undefined;
    if (
      !isOwner &&
      before.some(
        (each) => each.kind === "sort" || each.kind === "limit" || (each.kind === "condition" && each.lead === "none"),
      )
    )
      return undefined;
    const listed = opening?.includes("list");
    if (heart.form === "rows") {
      const [column, ...rest] = dataset.fields.filter(({ name }) => heart.columns?.includes(name));
      // "Total revenue" asks for a total even where that is a field's name, unless the asker said "list".
      if (column && rest.length === 0 && ownAggregate(column) && !listed && heart.limit === undefined) return undefined;
    }
    const isListOfTotals =
      listed &&
      heart.form === "aggregate" &&
      heart.measures?.every(({ fn, field }) =>
        dataset.fields.some((each) => each.name === field && ownAggregate(each)?.fn === fn),
      );
    if (isListOfTotals && !behind.some(({ kind }) => kind === "group")) return undefined;
    return assemble({ ...heart, listed }, [...before, ...behind], dataset);
  },
);

const MAX_STEPS = 150_000;

/** Every reading that explains every word. Undefined when there are too many to weigh. */
export function readingsIn(lexicon: Lexicon): Parse<Reading>[] | undefined {
  const input: Input = { ...lexicon, stepsLeft: MAX_STEPS };
  const readings = wholeQuestion(input, 0);
  return input.stepsLeft < 0 ? undefined : readings;
}
