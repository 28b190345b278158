import { isNumeric } from "@/lib/data/values";
import { ADDITIVE, hasWordFrom, NOT_ADDITIVE } from "./english";
import { escape } from "./markdown";
import { headOf, isKey } from "./names";
import type { Reading } from "./reading";

/** What a query does that the asker may not expect, one sentence each. */
export function caveats(reading: Reading): string[] {
  const { filters, groups, measures } = reading;
  const isFilled = (name: string): boolean => filters.some(({ field, op }) => field === name && op === "not_null");
  const keepEmpty = filters.filter(({ field, op }) => (op === "!=" || op === "not_in") && !isFilled(field));
  const pooled = filters.filter(({ field, op }) => op === "in" && measures.length > 0 && !groups.includes(field));
  return [
    ...keepEmpty.map(({ field }) => `Rows with an empty ${escape(field)} are included.`),
    ...pooled.map(({ field }) => `Those values of ${escape(field)} are taken together.`),
    ...comparesSingleRows(reading),
    ...countsRowsNotUnits(reading),
  ];
}

/** "Customers with revenue over 1000" may have meant each customer's total. */
function comparesSingleRows({ dataset, filters, groups, measures }: Reading): string[] {
  const thing = measures.length === 0 ? groups[0] : measures.find(({ fn }) => fn === "count_distinct")?.field;
  if (thing === undefined) return [];
  return dataset.fields
    .filter(({ name, type }) => isNumeric(type) && filters.some(({ field, op }) => field === name && /[<>]/.test(op)))
    .filter(({ name }) => !hasWordFrom(name, NOT_ADDITIVE) && (hasWordFrom(name, ADDITIVE) || !isKey(thing)))
    .map(({ name }) => `I compared the ${escape(name)} of single rows, not a total for each ${escape(thing)}.`);
}

/** "How many chairs" may have meant how many were sold. */
function countsRowsNotUnits({ dataset, filters, measures }: Reading): string[] {
  const units = dataset.fields.find(({ name, type }) => isNumeric(type) && /^(units|quantity|qty)$/.test(headOf(name)));
  const countsValues =
    measures.some(({ field }) => field === undefined) && filters.some(({ op }) => op === "=" || op === "in");
  return units && countsValues ? [`This counts rows, and does not add up their ${escape(units.name)}.`] : [];
}
