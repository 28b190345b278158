import { isNumeric } from "@/lib/data/values";
import { is } from "./comparisons";
import { type Condition, condition } from "./conditions";
import { ADDITIVE, hasWordFrom, isPlural } from "./english";
import type { FieldMention } from "./field-mentions";
import { rowSubject, shownField } from "./field-phrases";
import { measured } from "./measures";
import { headOf } from "./names";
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
  | { kind: "sort"; by?: string | Measure; desc?: boolean }
  | { kind: "limit"; count: number; desc?: boolean }
  | { kind: "aside" };

/** A phrase that may stand before or after the heart of a question. */
export type Modifier = Condition | (Clause & Span);

const comma = optional(words(","));

const subjectClause: Parser<Clause> = either(
  map(
    sequence(
      optional(is),
      optional(words("of|for|among|in|from|across|within|using")),
      optional(words("all|the|all the|our|all our|an|a")),
      rowSubject,
    ),
    ([verb, preposition, , subject]) =>
      verb && !preposition ? undefined : { kind: "subject" as const, subject, bare: !preposition },
  ),
  // Saying "dataset" rules out a value of the same name.
  map(
    sequence(
      comma,
      optional(is),
      optional(words("in|from|of|using")),
      the,
      either(
        map(sequence(rowSubject, words("dataset|table|data")), ([subject]) => subject),
        after(words("dataset|table"), rowSubject),
      ),
    ),
    ([, , , , subject]) =>
      subject.kind === "dataset" ? { kind: "subject" as const, subject, bare: false } : undefined,
  ),
);

/** "Cost per unit" is a ratio, not a group for each number of units. */
function isDivisor({ field: { name, type } }: FieldMention): boolean {
  return type === "decimal" || (isNumeric(type) && (hasWordFrom(name, ADDITIVE) || isPlural(headOf(name))));
}

export const groupFields = listOf(
  after(the, shownField),
  words("and|,|, and|&|by|and by|then|then by|, then by|per|and per"),
);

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
    ([, , word, mentions], { question }, span) => {
      const dividesBy = ({ start }: FieldMention): boolean => question.tokens[start - 1]?.text === "per";
      const isRatio = mentions.some((each) => dividesBy(each) && isDivisor(each));
      const isOfRows =
        word === "across" && question.tokens[span.end - 1] && mentions.some(({ how }) => how === "thing");
      return isRatio || isOfRows
        ? undefined
        : { kind: "group" as const, fields: mentions.map(({ field }) => field.name) };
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
  words(
    "are there|is there|were there|there are|do we have|did we have|we have|in total|overall|altogether|exist|please|, please|have|'s",
  ),
  { kind: "aside" },
);

const modifier: Parser<Modifier> = remembered(
  either(
    condition,
    map(either(subjectClause, groupClause, orderClause, only(aside, isInPlace)), (clause, _, span) => ({
      ...clause,
      ...span,
    })),
  ),
);

/** A lone "have" only closes "does each X have", and "'s" only follows an owner. Neither may eat into a condition. */
function isInPlace(
  _: unknown,
  { question: { tokens } }: { question: { tokens: { text: string }[] } },
  { start, end }: Span,
): boolean {
  if (end - start > 1 || tokens[start]?.text !== "have") return true;
  return tokens.slice(0, start).some(({ text }) => /^(do|does|did)$/.test(text));
}

export const modifiers = remembered(many(modifier));
