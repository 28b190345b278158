import { isNumeric } from "@/lib/data/values";
import {
  ADDITIVE,
  DATE_ENDINGS,
  FUNCTION_WORDS,
  isParticipleOf,
  isPlural,
  KEY_ENDINGS,
  LIGHT_ENDINGS,
  NAME_ENDINGS,
  stem,
} from "./english";
import { escape, quote } from "./markdown";
import { headOf, isPartOf, isTypoOf, type Name, spellingRank, toName, withoutEnding } from "./names";
import { isGrammarWord } from "./parser";
import { COST, type Dataset, type DatasetField } from "./reading";
import { type Question, type Span, spansOf, textOf, type Token, tokensIn } from "./tokens";

/** `thing`: "customer" for customer_id. `verb`: "hired" for hire_date. Neither is a quantity to add up or compare. */
type Likeness = "exact" | "part" | "typo" | "thing" | "verb";

export interface FieldMention extends Span {
  field: DatasetField;
  how: Likeness;
  plural: boolean;
  cost: number;
  note?: string;
}

interface Candidate {
  field: DatasetField;
  name: Name;
  head: Name;
}

const LONGEST_NAME = 16;
const COSTS = { exact: COST.exact, part: COST.part, thing: COST.part, verb: COST.slight, typo: COST.typo };

export function isDate({ type }: DatasetField): boolean {
  return type === "date" || type === "timestamp";
}

/** Every run of words that could name a field. For each run, only its closest kind of match is kept. */
export function findFieldMentions(question: Question, dataset: Dataset): FieldMention[] {
  const candidates = dataset.fields.map((field) => {
    const name = toName(field.name);
    return { field, name, head: toName(name.head) };
  });
  const longest = Math.min(LONGEST_NAME, Math.max(...candidates.map(({ name }) => name.words.length)) + 3);
  return spansOf(question, longest).flatMap((span) => {
    const tokens = tokensIn(question, span);
    const typed = toName(textOf(question, span));
    const signs = tokens.filter(({ kind }) => kind === "symbol");
    const possible = candidates.filter(({ name }) => signs.every(({ source }) => name.text.includes(source)));
    return closest(typed, tokens, possible, dataset).map(([field, how]) => ({
      ...span,
      field,
      how,
      plural: isPlural(typed.head),
      cost: COSTS[how],
      note: how === "exact" ? undefined : `I took ${quote(typed.text)} to mean ${escape(field.name)}.`,
    }));
  });
}

function closest(typed: Name, tokens: Token[], candidates: Candidate[], dataset: Dataset): [DatasetField, Likeness][] {
  const matching = (how: Likeness, test: (candidate: Candidate, at: number) => boolean): [DatasetField, Likeness][] =>
    candidates.filter(test).map(({ field }) => [field, how]);

  const ranks = candidates.map(({ name }) => spellingRank(typed, name) ?? Infinity);
  const best = Math.min(...ranks);
  if (best < Infinity) return matching("exact", (_, at) => ranks[at] === best);
  if (tokens.some(({ kind }) => kind === "quoted" || kind === "symbol")) return [];
  if (typed.words.every((word) => FUNCTION_WORDS.has(word) || /^\d+$/.test(word))) return [];

  const { key } = typed;
  const alone = candidates.filter(({ name }) => typed.stems.every((word) => name.stems.includes(word))).length === 1;
  // "Count" and "total" are instructions before they are parts of a name.
  const instruction = /^(count|number|total|sum|average|mean|median|maximum|minimum)$/.test(key);
  const near = [
    ...matching("verb", (each) => isDate(each.field) && isVerbFor(typed, each.name)),
    ...matching("thing", ({ name }) => [KEY_ENDINGS, NAME_ENDINGS].some((list) => withoutEnding(name, list) === key)),
    ...matching("part", ({ name }) => !instruction && isPartOf(typed, name)),
    ...matching("part", ({ name }) => alone && !instruction && withoutEnding(name, LIGHT_ENDINGS) === key),
    ...matching("part", (each) => isAmountOf(typed, each, dataset)),
  ];
  if (near.length > 0 || tokens.every(isGrammarWord)) return near;
  return matching("typo", ({ name, head }) => isTypoOf(typed, name) || (isTypoOf(typed, head) && isPartOf(head, name)));
}

function isVerbFor(typed: Name, name: Name): boolean {
  const event = name.words.filter((word) => !DATE_ENDINGS.has(word) && word !== "of").join("");
  return typed.joined === event ? !isPlural(event) : isParticipleOf(typed.joined, event);
}

/** In a dataset called revenue, the field called amount is the revenue. */
function isAmountOf(typed: Name, { field, name }: Candidate, dataset: Dataset): boolean {
  const noun = typed.key;
  if (!isNumeric(field.type) || !ADDITIVE.has(noun) || stem(headOf(dataset.name)) !== noun) return false;
  return /^(amount|total|value)$/.test(name.stems[0] ?? "") && name.head === name.words[0];
}
