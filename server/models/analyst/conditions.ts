import { is, numberOfField } from "./comparisons";
import { wordsOf } from "./english";
import { type FieldMention, isDate } from "./field-mentions";
import { field } from "./field-phrases";
import {
  costing,
  either,
  many,
  map,
  only,
  optional,
  type Parser,
  remembered,
  sequence,
  valueLike,
  words,
} from "./parser";
import { flag, type Predicate, predicate, signed } from "./predicates";
import { COST } from "./reading";
import type { Span } from "./tokens";

/** The words before a predicate: "and who are not in the". */
interface Lead {
  /** The word that ties it to what came before. */
  link?: string;
  /** `where` starts afresh. `none` is a bare value or adjective, which a "not" before it might also cover. */
  opening: "where" | "other" | "none";
  preposition?: string;
  /** `non` binds to one word, while the other two may reach further. */
  negation?: "non" | "not" | "excluding";
  /** It speaks of having something: "with", "has", "without". */
  has: boolean;
  /** It speaks of a thing that may be absent: "with a", "without". */
  presence: boolean;
}

export interface Condition extends Predicate, Lead, Span {
  kind: "condition";
}

const lead: Parser<Lead> = remembered(
  map(
    sequence(
      optional(words("and|but|or|,|, and|, but")),
      optional(words("where|whose|when|if|who|that|which")),
      optional(either(is, words("do|does|did|have been|has been|have not|has not|have not been|has not been"))),
      optional(words("not|neither|excluding|except|except for|other than|apart from|not including")),
      optional(either(words("work|works"), valueLike("working|live|lives|living|based|located|placed|made"))),
      optional(words("in|from|for|of|at|on|among|with|without|have|has|had|having|outside|outside of")),
      optional(words("the|a|an|any|no|non")),
    ),
    ([link, pronoun, verb, not, action, preposition, determiner]): Lead | undefined => {
      const negations = [
        not && (/^(not|neither)$/.test(not) ? ("not" as const) : ("excluding" as const)),
        (verb?.includes("not") ?? false) && ("not" as const),
        /^(without|outside)/.test(preposition ?? "") && ("not" as const),
        determiner?.startsWith("no") && (determiner === "non" ? ("non" as const) : ("not" as const)),
      ].filter((each) => each === "not" || each === "excluding" || each === "non");
      // "Live events" are no events that live somewhere.
      const dangles = /^(liv|based|located)/.test(action ?? "") && !preposition;
      if (negations.length > 1 || dangles) return undefined;
      const other = (pronoun ?? verb ?? not ?? action ?? preposition) ? "other" : "none";
      const has = /^(with|ha)/.test(preposition ?? "");
      return {
        link,
        opening: pronoun === "where" ? "where" : other,
        preposition,
        negation: negations[0],
        has,
        presence: /^(a|an|any|no)$/.test(determiner ?? "") || (has && negations.length > 0),
      };
    },
  ),
);

/** A field that reads as an adjective: active, is_remote, discontinued, shipped. */
function isAdjective({ field: { name, type }, how }: FieldMention): boolean {
  if (type === "boolean" || how === "verb") return true;
  return type !== "text" && type !== "decimal" && /^(is |has )|^\w+[^e]ed$/.test(wordsOf(name).join(" "));
}

const flagField = costing(
  COST.part,
  only(field, (each) => each.how !== "thing" && !(isDate(each.field) && each.how === "typo")),
);

/** A bare text field is a Yes or No only before a noun, or "income over time" would be about overtime. */
function conditionFor(place: "before a noun" | "anywhere"): Parser<Condition> {
  const parts = either(
    map(sequence(lead, predicate), ([start, found]) =>
      // A period brings its own preposition, which is part of its meaning.
      found.shape === "period" && start.preposition ? undefined : { start, found: signed(!start.negation, found) },
    ),
    map(sequence(lead, numberOfField), ([start, filters]) => ({
      start,
      found: start.has ? signed(!start.negation, { filters }) : undefined,
    })),
    map(sequence(lead, flagField), ([start, each]) => {
      const isLed = start.opening !== "none" || start.negation !== undefined || /and|but/.test(start.link ?? "");
      const isYesOrNo = each.field.type === "text" && (place === "before a noun" || isLed);
      const fits = start.has || isAdjective(each) || isYesOrNo;
      return { start, found: fits ? flag(each.field, !start.negation, start.presence) : undefined };
    }),
  );
  return remembered(
    map(parts, ({ start, found }, _, span) => found && { ...found, ...start, ...span, kind: "condition" as const }),
  );
}

export const condition = conditionFor("anywhere");

/** Conditions before a noun: "female", "remote", "non-Sales", "2024". */
export const adjectives = remembered(many(only(conditionFor("before a noun"), ({ opening }) => opening === "none")));
