import { ordinal } from "@/lib/data/scope";
import type { RequestAccess } from "@/lib/data/tool-schemas";
import { escape, joinWords } from "./markdown";
import { type DatasetField, neededFields, type Reading } from "./reading";

type Slice = NonNullable<RequestAccess["scope"]>[number];

const LONGEST_QUOTE = 300;
const MAX_SLICES = 20;

export function fieldNames(fields: DatasetField[]): string {
  return joinWords(
    fields.map(({ name }) => escape(name)),
    "and",
  );
}

/** Undefined when the reading needs no locked field. */
export function lockedReply(reading: Reading): string | undefined {
  const locked = neededFields(reading).filter(({ access }) => access === "locked");
  if (locked.length === 0) return undefined;
  const { owner } = reading.dataset;
  const [subject, pronoun] = locked.length > 1 ? ["The fields", "them"] : ["The field", "it"];
  return (
    `${subject} ${fieldNames(locked)} ${locked.length > 1 ? "are" : "is"} locked, so I cannot read or request ${pronoun}. ` +
    `Only the owner, ${escape(owner)}, can grant ${pronoun} directly.`
  );
}

/** Asks for the fields of a reading, over just the rows that its own conditions name. */
export function accessRequest(reading: Reading, question: string): RequestAccess {
  const slices = new Map<string, Slice>();
  for (const filter of reading.filters) {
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
