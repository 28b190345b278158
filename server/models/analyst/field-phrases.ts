import { isNumeric } from "@/lib/data/values";
import { type FieldMention, isDate } from "./field-mentions";
import type { Lexicon } from "./lexicon";
import { escape } from "./markdown";
import { isKey, isLabel } from "./names";
import {
  after,
  and,
  either,
  entry,
  listOf,
  noting,
  only,
  optional,
  type Parser,
  remembered,
  sequence,
  the,
  words,
} from "./parser";
import { COST } from "./reading";
import { sameSpan } from "./tokens";

export const subject = entry(({ subjects }) => subjects);
export const rowSubject = only(subject, ({ namesRows }) => namesRows);

/** The noun where it adds nothing to the query. An order may have many rows, so the asker is told what was used. */
export const idleSubject = noting(rowSubject, ({ kind, key }) =>
  kind === "key" && key
    ? `I worked on single rows, and did not first combine those of each ${escape(key.name)}.`
    : undefined,
);

const mention = entry(({ fields }) => fields);

/** A field, perhaps after the noun for its rows: "salary", "employee salary". */
export const field: Parser<FieldMention> = remembered(
  either(
    mention,
    after(
      sequence(
        only(idleSubject, ({ plural, amount }) => !plural && !amount),
        optional(words("'s")),
      ),
      only(mention, ({ how }) => how === "exact" || how === "part"),
    ),
  ),
);

/** A number that can be added up or compared. "Orders" is not one, even when there is a numeric order_id. */
export const quantityField = only(
  field,
  (each) => isNumeric(each.field.type) && (each.how === "exact" || (each.how !== "thing" && !isKey(each.field.name))),
);

/** A field to show or to group by. Where a thing has both a name and an id, its name says more. */
export const shownField: Parser<FieldMention> = (input, at) =>
  field(input, at)
    .filter(({ value }) => value.how !== "verb")
    .map((parse) => {
      const isName = parse.value.how === "thing" && isLabel(parse.value.field.name);
      return isName ? { ...parse, cost: parse.cost - COST.slight } : parse;
    });

export const shownFields = listOf(shownField, sequence(and, the));

export const dateField = only(field, (each) => isDate(each.field) && each.how !== "verb");

/** Whether words that only resemble a field, as "products" does product_id, are better read as the rows themselves. */
export function standsForRows(mention: FieldMention, { subjects }: Lexicon): boolean {
  return subjects.some(
    (each) =>
      each.namesRows &&
      !each.amount &&
      sameSpan(each, mention) &&
      (mention.how !== "exact" || mention.field === each.key),
  );
}
