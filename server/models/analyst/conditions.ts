import type { Filter } from "@/lib/data/query";
import { isNumeric } from "@/lib/data/values";
import { dateCondition, is, numberFirst, numberOfField, numberTest, oneOf, OPPOSITE } from "./comparisons";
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
  isGrammarWord,
  listOf,
  many,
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
import { COST, type DatasetField, type Flag } from "./reading";
import { type Span, textOf, tokensIn } from "./tokens";

interface Test {
  filters: Filter[];
  flags?: Flag[];
  unchecked?: string[];
  doubt?: string;
  /** It begins with its own field, as "age over 30" does. */
  namesField?: boolean;
}

export interface Condition extends Test, Span {
  kind: "condition";
  /** The word that ties it to what came before. */
  link?: string;
  /** `where` starts afresh. `none` is a bare value or adjective, which a "not" before it might also cover. */
  lead: "where" | "some" | "none";
  negation?: "not" | "excluding";
}

/** Undefined when the opposite would need an "or". */
function negate(test: Test): Test | undefined {
  const [filter, ...rest] = test.filters;
  if (!filter || rest.length > 0) return undefined;
  const opposite = (turned: Filter): Test => ({ ...test, filters: [turned] });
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
const plainWords = map(listOf(plainWord, optional(words("&|-"))), (_, { question }, span) => textOf(question, span));
const typedValues = costing(COST.unchecked, listOf(either(quoted, plainWords), words("or|,|, or")));
const typedNames = only(typedValues, (all) => all.every((text) => /^\p{Lu}/u.test(text)));

/** A value that could not be looked up is taken as typed, but only for a field whose cells are hidden from the asker. */
function asTyped({ field: tested }: FieldMention, values: string[]): Test | undefined {
  if (tested.type !== "text" || tested.access === "readable") return undefined;
  if (tested.access === "some_rows" && values.some((text) => text.includes(" "))) return undefined;
  return { filters: [oneOf(tested.name, values)], unchecked: values };
}

/** "With overtime", "not active", "shipped". `presence` allows a text or a number to mean only that it is filled in. */
function flag({ name, type }: DatasetField, yes: boolean, presence: boolean): Test {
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

function signed(positive: boolean | undefined, test: Test | undefined): Test | undefined {
  return positive === false && test ? negate(test) : test;
}

/** Tests that begin with their field. */
const fieldTest: Parser<Test> = either(
  map(sequence(field, optional(relation), article, storedValues), ([each, positive, , { tested, filters }]) =>
    each.field === tested ? signed(positive, { filters }) : undefined,
  ),
  map(sequence(field, optional(relation), numberTest), ([each, positive, test]) => {
    if (!isNumeric(each.field.type)) return undefined;
    const filters = test(each.field);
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
    ([each, , text]): Test | undefined =>
      each.field.type === "text" ? { filters: [{ field: each.field.name, op: "contains", value: text }] } : undefined,
  ),
  map(sequence(field, relation, typedValues), ([each, positive, values]) => signed(positive, asTyped(each, values))),
  map(sequence(field, typedNames), ([each, values]) => asTyped(each, values)),
);

const valueTest: Parser<Test> = either(
  bareValues,
  map(sequence(storedValues, field), ([{ tested, filters }, each]) =>
    each.field === tested ? { filters } : undefined,
  ),
  map(sequence(typedNames, field), ([values, each]) => asTyped(each, values)),
);

const otherTest: Parser<Test> = either(
  map(either(dateCondition, numberFirst), (filters) => ({ filters })),
  map(after(emptiness, field), (each): Test => ({ filters: [{ field: each.field.name, op: "is_null" }] })),
  // "Shipped to France" names the field ship_country.
  map(sequence(plainWord, words("to"), article, bareValues), ([verb, , , { tested, filters }]) =>
    isParticipleOf(verb.text, wordsOf(tested.name)[0] ?? "") ? { filters } : undefined,
  ),
);

/** A field that reads as an adjective: active, is_remote, discontinued, shipped. */
function isAdjective({ field: { name, type }, how }: FieldMention): boolean {
  return (
    type === "boolean" || how === "verb" || (type === "integer" && /^(is |has )|^\w+ed$/.test(wordsOf(name).join(" ")))
  );
}

const flagField = costing(
  COST.part,
  only(field, (each) => each.how !== "thing" && !(isDate(each.field) && each.how === "typo")),
);

const lead = remembered(
  map(
    sequence(
      optional(words("and|but|or|,|, and|, but")),
      optional(words("where|whose|when|if|who|that|which")),
      optional(either(is, words("do|does|did|have been|has been"))),
      optional(words("not|neither|excluding|except|except for|other than|apart from")),
      optional(either(words("work|works|only"), valueLike("working|live|lives|living|based|located|placed|made"))),
      optional(words("in|from|for|of|at|on|among|with|without|have|has|had|having|outside|outside of")),
      optional(words("the|a|an|any|no|non|all")),
    ),
    ([link, pronoun, verb, not, action, preposition, determiner]) => {
      const negations = [not, preposition, determiner].filter(
        (word, at) => word && (at === 0 || /^(without|outside|no)/.test(word)),
      );
      if (
        negations.length > 1 ||
        (action && !/^(work|only)/.test(action) && !preposition && !/^(placed|made)$/.test(action))
      )
        return undefined;
      const negation = not && !/^n/.test(not) ? "excluding" : determiner === "non" ? undefined : negations[0] && "not";
      return {
        link,
        lead: pronoun === "where" ? "where" : (pronoun ?? verb ?? not ?? action ?? preposition) ? "some" : "none",
        negation: negation === "" ? undefined : negation,
        positive: negations.length === 0,
        has: /^(with|ha)/.test(preposition ?? ""),
        presence:
          /^(a|an|any|no)$/.test(determiner ?? "") ||
          preposition === "without" ||
          (!!not && /^ha/.test(preposition ?? "")),
      } as const;
    },
  ),
);

function conditionWith(allowsBareText: boolean): Parser<Condition> {
  const test = remembered(
    either(
      map(fieldTest, (found) => ({ ...found, namesField: true })),
      valueTest,
      otherTest,
    ),
  );
  const body = either(
    map(sequence(lead, test), ([start, found]) => ({ start, found: signed(start.positive, found) })),
    map(sequence(lead, numberOfField), ([start, filters]) => ({
      start,
      found: start.has ? signed(start.positive, { filters }) : undefined,
    })),
    map(sequence(lead, flagField), ([start, each]) => {
      const isYesOrNo = each.field.type === "text" && (allowsBareText || start.lead !== "none" || start.link === "and");
      const fits = start.has || isAdjective(each) || isYesOrNo;
      return { start, found: fits ? flag(each.field, start.positive, start.presence) : undefined };
    }),
  );
  return remembered(
    map(
      body,
      ({ start: { link, lead: opening, negation }, found }, _, span) =>
        found && { ...found, ...span, kind: "condition" as const, link, lead: opening, negation },
    ),
  );
}

export const condition = conditionWith(false);

/** Conditions before a noun: "female", "remote", "non-Sales", "2024". */
export const adjectives = remembered(many(only(conditionWith(true), ({ lead: opening }) => opening === "none")));
