import { isNumeric } from "@/lib/data/values";
import type { FieldMention } from "./field-mentions";
import { isKey, isLabel } from "./names";
import { after, either, entry, only, optional, type Parser, remembered, sequence, words } from "./parser";
import { COST } from "./reading";

export const subject = entry(({ subjects }) => subjects);
export const rowSubject = only(subject, ({ namesRows }) => namesRows);

const mention = entry(({ fields }) => fields);

/** A field, perhaps after the noun for its rows: "salary", "employee salary". */
export const field: Parser<FieldMention> = remembered(
  either(
    mention,
    after(
      sequence(
        only(rowSubject, ({ plural, amount }) => !plural && !amount),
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
