import { isNumeric } from "@/lib/data/values";
import { is } from "./comparisons";
import { type Condition, condition } from "./conditions";
import { NUMBERED_CATEGORIES } from "./english";
import type { FieldMention } from "./field-mentions";
import { idleSubject, rowSubject, shownField } from "./field-phrases";
import { measured } from "./measures";
import { headOf, isKey } from "./names";
import { howMany } from "./numbers";
import {
  after,
  either,
  listOf,
  many,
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
import type { Measure } from "./reading";
import type { Subject } from "./subjects";
import type { Span } from "./tokens";

type Clause =
  | { kind: "subject"; subject: Subject; bare: boolean }
  | { kind: "group"; fields: string[] }
  | { kind: "per row" }
  | { kind: "all values" }
  | { kind: "sort"; by?: string | Measure; desc?: boolean }
  | { kind: "limit"; count: number; desc?: boolean }
  | { kind: "aside" };

/** A phrase that may stand before or after the heart of a question. */
export type Modifier = Condition | (Clause & Span);

const comma = optional(words(","));

const nounClause = map(
  sequence(
    optional(is),
    optional(words("of|for|among|in|from|across|within|using")),
    optional(words("all|the|all the|our|all our|an|a")),
    idleSubject,
  ),
  ([verb, preposition, , subject]): Clause | undefined =>
    verb && !preposition ? undefined : { kind: "subject", subject, bare: !preposition },
);

/** Saying "dataset" rules out a value of the same name. */
const datasetClause = map(
  after(
    sequence(comma, optional(is), optional(words("in|from|of|using")), the),
    either(
      map(sequence(rowSubject, words("dataset|table|data")), ([subject]) => subject),
      after(words("dataset|table"), rowSubject),
    ),
  ),
  (subject): Clause | undefined =>
    subject.kind === "dataset"
      ? { kind: "subject", subject: { ...subject, isAcronym: false }, bare: false }
      : undefined,
);

/** "Cost per unit" is a ratio, while "cost per level" is a group for each level. */
function isDivisor({ field: { name, type } }: FieldMention): boolean {
  return isNumeric(type) && !isKey(name) && !NUMBERED_CATEGORIES.has(headOf(name));
}

const groupFields = listOf(after(the, shownField), words("and|,|, and|&|by|and by|then|then by|, then by|per|and per"));

const groupClause: Parser<Clause> = either(
  map(
    sequence(
      comma,
      optional(either(is, words("do|does|did|work"))),
      words(
        "by|per|each|for each|for every|in each|in every|of each|from each|at each|within each|grouped by|group by|broken down by|split by|across",
      ),
      groupFields,
    ),
    ([, , word, mentions], { question }): Clause | undefined => {
      const isRatio = mentions.some((each) => question.tokens[each.start - 1]?.text === "per" && isDivisor(each));
      // "Across departments" is for each of them, but "across customers" is over them all.
      const isOverAll = word === "across" && mentions.some(({ how }) => how === "thing");
      return isRatio || isOverAll ? undefined : { kind: "group", fields: mentions.map(({ field }) => field.name) };
    },
  ),
  means(
    after(
      words("per"),
      only(rowSubject, ({ count }) => count.fn === "count"),
    ),
    { kind: "per row" },
  ),
);

/** "For all regions" leaves the rows as they are. */
const allValuesClause = means(
  after(
    words("for all|in all|across all|over all"),
    only(shownField, ({ field, plural, how }) => plural && how === "exact" && field.type === "text"),
  ),
  { kind: "all values" },
);

const direction = after(
  comma,
  either(
    means(
      words(
        "descending|desc|in descending order|highest first|largest first|newest first|latest first|from highest to lowest|highest to lowest",
      ),
      true,
    ),
    means(
      words(
        "ascending|asc|in ascending order|lowest first|smallest first|earliest first|from lowest to highest|lowest to highest",
      ),
      false,
    ),
  ),
);

const sortKey = either(
  map(shownField, ({ field }) => field.name),
  map(measured, ({ measures, conditions }) =>
    measures.length === 1 && conditions.length === 0 ? measures[0] : undefined,
  ),
);

const orderClause: Parser<Clause> = either(
  map(
    sequence(comma, words("sorted by|sort by|ordered by|order by"), the, sortKey, optional(direction)),
    ([, , , by, desc]) => ({ kind: "sort" as const, by, desc }),
  ),
  map(after(optional(sequence(comma, words("sorted"))), direction), (desc) => ({ kind: "sort" as const, desc })),
  map(sequence(comma, words("limit|top|bottom"), howMany), ([, word, count]) => ({
    kind: "limit" as const,
    count,
    desc: word === "limit" ? undefined : word === "top",
  })),
);

const aside = means(
  either(
    words("are there|is there|were there|there are|do we have|did we have|we have|in total|overall|altogether|exist"),
    words("please|, please"),
    // The end of "how many does each team have".
    only(words("have"), (_, { question: { tokens } }, { start }) =>
      tokens.some(({ text }, at) => at > 0 && at < start && /^(do|does|did)$/.test(text)),
    ),
  ),
  { kind: "aside" },
);

const modifier: Parser<Modifier> = remembered(
  either(
    condition,
    map(either(nounClause, datasetClause, groupClause, allValuesClause, orderClause, aside), (clause, _, span) => ({
      ...clause,
      ...span,
    })),
  ),
);

export const modifiers = remembered(many(modifier));
