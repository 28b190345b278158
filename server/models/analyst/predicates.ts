import type { Filter } from "@/lib/data/query";
import { isNumeric } from "@/lib/data/values";
import { barePeriod, is, isYear, namedPeriod, numberFirst, numberTest, oneOf } from "./comparisons";
import { FUNCTION_WORDS, isParticipleOf, wordsOf } from "./english";
import { type FieldMention, isDate } from "./field-mentions";
import { field } from "./field-phrases";
import { escape, quote } from "./markdown";
import { isKey } from "./names";
import {
  after,
  costing,
  either,
  entry,
  type Input,
  listOf,
  map,
  means,
  only,
  optional,
  type Parser,
  remembered,
  sequence,
  token,
  valueLike,
  words,
} from "./parser";
import { COST, type DatasetField, type Flag, type Unmatched } from "./reading";
import { holds, sameSpan, type Span, textOf, tokensIn } from "./tokens";
import { isGrammarWord } from "./vocabulary";

/** What a condition asks of a row, without the words that lead up to it. */
export interface Predicate {
  filters: Filter[];
  flags?: Flag[];
  unmatched?: Unmatched[];
  doubt?: string;
  /** `field`: it begins with its own field, as "age over 30" does. Otherwise it is nothing but values, or dates. */
  shape?: "field" | "value" | "period";
}

const OPPOSITE = { "<": ">=", "<=": ">", ">": "<=", ">=": "<" } as const;

/** Undefined when the opposite would need an "or". */
function negate(test: Predicate): Predicate | undefined {
  const [filter, ...rest] = test.filters;
  if (!filter || rest.length > 0) return undefined;
  const opposite = (turned: Filter): Predicate => ({ ...test, filters: [turned] });
  switch (filter.op) {
    case "=":
      return opposite({ ...filter, op: "!=" });
    case "in":
      return opposite({ ...filter, op: "not_in" });
    case "is_null":
      return opposite({ ...filter, op: "not_null" });
    case "<":
    case "<=":
    case ">":
    case ">=":
      return opposite({ ...filter, op: OPPOSITE[filter.op] });
    default:
      return undefined;
  }
}

const article = optional(words("the|a|an"));
const value = entry(({ values }) => values);
const nextValue = sequence(words("or|,|, or|and|, and|nor|/"), optional(words("in|from")), article);

const storedValues = remembered(
  map(after(optional(words("either")), listOf(value, nextValue)), (all) => {
    const tested = all[0]?.field;
    if (!tested || all.some((each) => each.field !== tested)) return undefined;
    return {
      tested,
      filters: [
        oneOf(
          tested.name,
          all.flatMap(({ values }) => values),
        ),
      ],
    };
  }),
);

/** "In" alone is never Indiana, nor "3" a text, unless the field is named. */
const bareValues = only(storedValues, (_, { question }, span) =>
  tokensIn(question, span).some(({ kind, text, source }, at) => {
    if (kind === "number") return source.length > 3;
    return !FUNCTION_WORDS.has(text) || (source !== text && span.start + at > 0);
  }),
);

const quoted = token(({ kind, text }) => (kind === "quoted" ? text : undefined));
const plainWord = token((each) =>
  each.kind !== "symbol" && each.kind !== "quoted" && !isGrammarWord(each) && !FUNCTION_WORDS.has(each.text)
    ? each
    : undefined,
);
const typedValue = map(either(quoted, listOf(plainWord, optional(words("&|-")))), (found, { question }, span) => ({
  ...span,
  text: textOf(question, span),
  quoted: typeof found === "string",
}));
const typedValues = costing(COST.unmatched, listOf(typedValue, words("or|,|, or")));
const typedNames = only(typedValues, (all) => all.every(({ text }) => /^\p{Lu}/u.test(text)));

/** A value that was not found may still be stored, but only in a field with cells that are hidden from the asker. */
function asTyped(
  { field: tested }: FieldMention,
  typed: (Span & Omit<Unmatched, "field">)[],
  input: Input,
): Predicate | undefined {
  if (tested.type !== "text" || tested.access === "readable") return undefined;
  const found = input.values.filter((each) => each.field === tested);
  const stored = (span: Span): string[] | undefined => found.find((each) => sameSpan(each, span))?.values;
  const unknown = typed.filter((each) => !stored(each));
  // "Sales interns" is a stored value and an unknown word, and no reason to ask an owner for anything.
  if (unknown.length === 0 || unknown.some((span) => found.some(({ start }) => holds(span, start)))) return undefined;
  const values = typed.flatMap((each) => stored(each) ?? each.text);
  return {
    filters: [oneOf(tested.name, values)],
    unmatched: unknown.map((each) => ({ field: tested.name, text: each.text, quoted: each.quoted })),
  };
}

/** "With overtime", "not active", "shipped". `presence` allows a text or a number to mean only that it is filled in. */
export function flag({ name, type }: DatasetField, yes: boolean, presence: boolean): Predicate {
  if (type === "boolean") return { filters: [{ field: name, op: "=", value: yes }] };
  if (type === "text") return { filters: [], flags: [{ field: name, yes, orPresence: presence }] };
  const filled: Filter = { field: name, op: yes ? "not_null" : "is_null" };
  if (!isNumeric(type) || isKey(name)) return { filters: [filled] };
  if (yes) return { filters: [{ field: name, op: "!=", value: 0 }, filled] };
  const choices = `${quote(`${name} is 0`)} or ${quote(`${name} is empty`)}`;
  return { filters: [], doubt: `No ${escape(name)} could mean zero or an empty cell. Say ${choices}.` };
}

const relation = either(
  means(either(is, words("=|equals|equal to|is equal to|of|is in|in|is one of")), true),
  means(
    either(
      sequence(is, words("not|not in|neither|other than")),
      words("!=|not|not in|other than|not equal to|is not equal to|does not equal"),
    ),
    false,
  ),
);
const emptiness = valueLike("empty|missing|blank|null");
const truth = either(means(words("yes|true"), true), means(words("no|false"), false));

export function signed(positive: boolean | undefined, test: Predicate | undefined): Predicate | undefined {
  return positive === false && test ? negate(test) : test;
}

/** Tests that begin with their field. */
const fieldTest: Parser<Predicate> = either(
  map(sequence(field, optional(relation), article, storedValues), ([each, positive, , { tested, filters }]) =>
    each.field === tested ? signed(positive, { filters }) : undefined,
  ),
  map(sequence(field, optional(relation), numberTest), ([each, positive, test], input, span) => {
    if (!isNumeric(each.field.type)) return undefined;
    const filters = test(each.field);
    if (each.how !== "thing" && mayBeYears(each, input, span)) {
      const name = escape(each.field.name);
      return {
        filters,
        doubt: `Are those years, or amounts of ${name}? Write an amount as 2,000, or put a date field before a year.`,
      };
    }
    // "Customer 5" is an id, but "customers over 5" and "orders of 5" are not about ids.
    const namesId = each.how === "thing" && !each.plural && filters.every(({ op }) => op === "=" || op === "in");
    return each.how !== "thing" || namesId ? signed(positive, { filters }) : undefined;
  }),
  map(sequence(field, optional(relation), emptiness), ([each, positive]) =>
    signed(positive, { filters: [{ field: each.field.name, op: "is_null" }] }),
  ),
  costing(
    COST.part,
    map(sequence(field, optional(relation), truth), ([each, positive = true, yes]) => {
      const { type, name } = each.field;
      if (type === "integer") return signed(positive, { filters: [oneOf(name, [Number(yes)])] });
      return type === "boolean" || type === "text" ? flag(each.field, yes === positive, false) : undefined;
    }),
  ),
  map(
    sequence(
      field,
      words("contains|containing|includes|including"),
      either(
        quoted,
        map(plainWord, ({ source }) => source),
      ),
    ),
    ([each, , text]): Predicate | undefined =>
      each.field.type === "text" ? { filters: [{ field: each.field.name, op: "contains", value: text }] } : undefined,
  ),
  map(sequence(field, relation, typedValues), ([each, positive, values], input) =>
    signed(positive, asTyped(each, values, input)),
  ),
  map(sequence(field, typedNames), ([each, values], input) => asTyped(each, values, input)),
);

const valueTest: Parser<Predicate> = either(
  map(sequence(storedValues, field), ([{ tested, filters }, each]) =>
    each.field === tested ? { filters } : undefined,
  ),
  map(sequence(typedNames, field), ([values, each], input) => asTyped(each, values, input)),
);

const otherTest: Parser<Predicate> = either(
  map(numberFirst, (filters) => ({ filters })),
  map(namedPeriod, (filters): Predicate => ({ filters, shape: "field" })),
  map(barePeriod, (filters): Predicate => ({ filters, shape: "period" })),
  map(after(emptiness, field), (each): Predicate => ({ filters: [{ field: each.field.name, op: "is_null" }] })),
  // "Shipped to France" names the field ship_country.
  map(sequence(plainWord, words("to"), article, bareValues), ([verb, , , { tested, filters }]) =>
    isParticipleOf(verb.text, wordsOf(tested.name)[0] ?? "") ? { filters } : undefined,
  ),
);

/** In "revenue from 2020 to 2022", the numbers are more likely years than amounts. */
function mayBeYears({ field: tested, end }: FieldMention, { question, dataset }: Input, span: Span): boolean {
  const tokens = tokensIn(question, { start: end, end: span.end });
  return (
    !isYear(tested) &&
    dataset.fields.some((each) => isDate(each) || isYear(each)) &&
    tokens.some(({ text }) => /^(in|from|between|to|-)$/.test(text)) &&
    tokens.every(({ kind, source }) => kind !== "number" || /^(19|20)\d\d$/.test(source))
  );
}

export const predicate: Parser<Predicate> = remembered(
  either(
    map(fieldTest, (found) => ({ ...found, shape: "field" as const })),
    map(bareValues, ({ filters }) => ({ filters, shape: "value" as const })),
    valueTest,
    otherTest,
  ),
);
