import type { Filter } from "@/lib/data/query";
import { oneOf } from "./comparisons";
import { escape, quote } from "./markdown";
import type { Flag, Reading } from "./reading";
import { findValues, type Steps } from "./tool-steps";

const YES = ["yes", "y", "true", "1"];
const NO = ["no", "n", "false", "0", "none"];

/** Turns each "with overtime" into a filter on the Yes or No that its field really holds. A string says why it cannot. */
export function* resolveFlags(reading: Reading): Steps<Reading | string> {
  if (reading.flags.length === 0) return reading;
  const matches = yield* findValues(
    reading.dataset,
    [...YES, ...NO],
    [...new Set(reading.flags.map(({ field }) => field))],
  );
  const filters = [...reading.filters];
  for (const flag of reading.flags) {
    const stored = [...new Set(matches.filter(({ field }) => field === flag.field).map(({ value }) => value))].sort();
    const found = flagFilters(flag, stored);
    if (!found) {
      const choices = `${quote(`${flag.field} is …`)} or ${quote(`${flag.field} is not empty`)}`;
      return `I found no Yes or No in ${escape(flag.field)}, so I ran nothing. Say which rows you mean: ${choices}.`;
    }
    filters.push(...found);
  }
  return { ...reading, filters, flags: [] };
}

function flagFilters({ field, yes, orPresence }: Flag, stored: string[]): Filter[] | undefined {
  const among = (list: string[]): string[] => stored.filter((value) => list.includes(value.trim().toLowerCase()));
  const [allYes, allNo] = [among(YES), among(NO)];
  // Alone, N may be north and 1 a grade.
  const yeses = allYes.filter((value) => allNo.length > 0 || value !== "1");
  const noes = allNo.filter((value) => allYes.length > 0 || value.length > 1);
  const [same, opposite] = yes ? [yeses, noes] : [noes, yeses];
  if (same.length > 0) return [oneOf(field, same)];
  if (opposite.length > 0) {
    const others: Filter = { field, op: "not_in", value: opposite };
    return yes ? [others, { field, op: "not_null" }] : [others];
  }
  return orPresence ? [{ field, op: yes ? "not_null" : "is_null" }] : undefined;
}
