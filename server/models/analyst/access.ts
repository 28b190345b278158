import { ordinal } from "@/lib/data/scope";
import type { RequestAccess } from "@/lib/data/tool-schemas";
import { neededFields, type Reading } from "./reading";

type Slice = NonNullable<RequestAccess["scope"]>[number];

const LONGEST_QUOTE = 300;
const MAX_SLICES = 20;

/**
 * Asks for the fields of a reading, over just the rows that its own conditions name. A scope is matched letter for letter,
 * so a value whose spelling is a guess stays out of it: the grant might hold no row.
 */
export function accessRequest(reading: Reading, question: string): RequestAccess {
  const slices = new Map<string, Slice>();
  for (const filter of reading.filters) {
    if (reading.unmatched.some(({ field, quoted }) => field === filter.field && !quoted)) continue;
    const add = (part: Partial<Slice>): unknown =>
      slices.set(filter.field, { field: filter.field, ...slices.get(filter.field), ...part });
    if (filter.op === "=") add({ values: [filter.value] });
    else if (filter.op === "in") add({ values: filter.value });
    // A bound that a token cannot hold is left out, which only widens the request.
    else if ((filter.op === ">" || filter.op === ">=") && ordinal(String(filter.value)) !== undefined)
      add({ low: filter.value });
    else if ((filter.op === "<" || filter.op === "<=") && ordinal(String(filter.value)) !== undefined)
      add({ high: filter.value });
  }
  const characters = Array.from(question.trim());
  const quoted =
    characters.length > LONGEST_QUOTE ? `${characters.slice(0, LONGEST_QUOTE).join("")}…` : question.trim();
  return {
    dataset: reading.dataset.name,
    fields: neededFields(reading).map(({ name }) => name),
    ...(slices.size > 0 && { scope: [...slices.values()].slice(0, MAX_SLICES) }),
    reason: `To answer “${quoted}”`,
  };
}
