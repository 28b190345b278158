import pluralize from "pluralize";
import { type FoundValues, looseKey } from "@/lib/data/tool-schemas";
import { FUNCTION_WORDS, wordsOf } from "./english";
import { COST, type Dataset, type DatasetField } from "./reading";
import { type Question, sameSpan, type Span, spansOf, textOf, tokensIn } from "./tokens";

export type Match = FoundValues["matches"][number];

export interface ValueMention extends Span {
  field: DatasetField;
  /** The stored spellings, such as "Sales" and "sales". */
  values: string[];
  cost: number;
}

export const LONGEST_VALUE = 10;

/** What to look up for a span: the text as typed, then its singular or plural. */
export function termsFor(question: Question, span: Span): string[] {
  const typed = textOf(question, span);
  const last = question.tokens[span.end - 1];
  const inflects = last?.kind === "word" && /^[a-z]{3,}$/.test(last.text) && !FUNCTION_WORDS.has(last.text);
  const forms = inflects ? [typed, pluralize.singular(typed), pluralize.plural(typed)] : [typed];
  return [...new Set(forms)].filter((term) => term.length <= 200 && looseKey(term) !== "" && !term.includes("\0"));
}

export function findValueMentions(question: Question, dataset: Dataset, matches: readonly Match[]): ValueMention[] {
  if (matches.length === 0) return [];
  const mentions = spansOf(question, LONGEST_VALUE).flatMap((span) => {
    const terms = termsFor(question, span);
    const keys = terms.map(looseKey);
    const found = matches.filter(({ value }) => keys.includes(looseKey(value)) && fits(question, span, value));
    return dataset.fields.flatMap((field) => {
      const stored = [...new Set(found.filter((match) => match.field === field.name).map(({ value }) => value))];
      return choose(stored, terms).map((values) => ({ ...span, field, values, cost: COST.value }));
    });
  });
  // "Sales Executive" is one value, even though "Sales" is another.
  return mentions.filter(
    (inner) =>
      !mentions.some((outer) => outer.start <= inner.start && inner.end <= outer.end && !sameSpan(inner, outer)),
  );
}

/** A loose match ignores signs and spaces, which must not make "> 5" the value 5, or "a US" the value AUS. */
function fits(question: Question, span: Span, value: string): boolean {
  const tokens = tokensIn(question, span);
  const hasSigns = tokens.every(({ kind, source }) => kind !== "symbol" || source === "&" || value.includes(source));
  const sameNumbers = tokens.every(
    ({ kind, source }) => kind !== "number" || value.toLowerCase().includes(source.toLowerCase()),
  );
  const first = tokens[0]?.text ?? "";
  const keepsFirstWord = tokens.length === 1 || !FUNCTION_WORDS.has(first) || wordsOf(value)[0] === first;
  return hasSigns && sameNumbers && keepsFirstWord;
}

/** Spellings that differ in case or spacing are one value. Those that differ in signs, as C and C++ do, are not. */
function choose(stored: string[], terms: string[]): string[][] {
  const signed = (text: string): string =>
    text
      .toLowerCase()
      .replaceAll("&", "and")
      .replace(/[\s_]|(?<=\p{L})[-.'](?=\s*\p{L})|\.$/gu, "");
  const spellings = (key: string): string[] => stored.filter((value) => signed(value) === key).sort();
  const asTyped = terms.map((term) => spellings(signed(term))).find((values) => values.length > 0);
  return asTyped ? [asTyped] : [...new Set(stored.map(signed))].sort().map(spellings);
}
