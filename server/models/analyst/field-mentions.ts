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
} from "./english";
import { escape, quote } from "./markdown";
import { isPartOf, isTypoOf, type Name, nameAt, spellingRank, toName, withoutEnding } from "./names";
import { COST, type Dataset, type DatasetField } from "./reading";
import { type Question, type Span, spansOf, type Token, tokensIn } from "./tokens";
import { isGrammarWord } from "./vocabulary";

/** `thing`: "customer" for customer_id. `verb`: "hired" for hire_date. Neither is a quantity to add up or compare. */
type Likeness = "exact" | "part" | "typo" | "thing" | "verb";

export interface FieldMention extends Span {
  field: DatasetField;
  how: Likeness;
  plural: boolean;
  cost: number;
  note?: string;
}

/** A field, with all that is compared to each run of words worked out once. */
interface Candidate {
  field: DatasetField;
  name: Name;
  /** The name's main word, where that can stand for it. */
  head?: Name;
  /** What a key or a name identifies: "customer" for customer_id. */
  thing?: string;
  /** The name without an ending that adds little. */
  short?: string;
  /** What a date is the date of: "hire" for hire_date. */
  event?: string;
  /** In a dataset called revenue, the field called amount is the revenue. */
  alias?: string;
}

const LONGEST_NAME = 16;
const COSTS = { exact: COST.exact, part: COST.part, thing: COST.part, verb: COST.slight, typo: COST.typo };

export function isDate({ type }: DatasetField): boolean {
  return type === "date" || type === "timestamp";
}

function toCandidate(field: DatasetField, datasetNoun: string): Candidate {
  const name = toName(field.name);
  const head = toName(name.head);
  const isAmount = isNumeric(field.type) && /^(amount|total|value)$/.test(name.head) && name.head === name.words[0];
  return {
    field,
    name,
    head: isPartOf(head, name) ? head : undefined,
    thing: withoutEnding(name, KEY_ENDINGS) ?? withoutEnding(name, NAME_ENDINGS),
    short: withoutEnding(name, LIGHT_ENDINGS),
    event: isDate(field) ? name.words.filter((word) => !DATE_ENDINGS.has(word) && word !== "of").join("") : undefined,
    alias: isAmount && ADDITIVE.has(datasetNoun) ? datasetNoun : undefined,
  };
}

/** Every run of words that could name a field. For each run, only its closest kind of match is kept. */
export function findFieldMentions(question: Question, dataset: Dataset): FieldMention[] {
  const datasetNoun = toName(dataset.name).headStem;
  const candidates = dataset.fields.map((field) => toCandidate(field, datasetNoun));
  const longest = Math.min(LONGEST_NAME, Math.max(...candidates.map(({ name }) => name.words.length)) + 3);
  // A run that was typed twice is compared once.
  const known = new Map<Name, [DatasetField, Likeness][]>();
  return spansOf(question, longest).flatMap((span) => {
    const typed = nameAt(question, span);
    const tokens = tokensIn(question, span);
    const found = (tokens.length > 1 ? known.get(typed) : undefined) ?? closest(typed, tokens, candidates);
    if (tokens.length > 1) known.set(typed, found);
    return found.map(([field, how]) => ({
      ...span,
      field,
      how,
      plural: isPlural(typed.head),
      cost: COSTS[how],
      note: how === "exact" ? undefined : `I took ${quote(typed.text)} to mean ${escape(field.name)}.`,
    }));
  });
}

function closest(typed: Name, tokens: Token[], all: Candidate[]): [DatasetField, Likeness][] {
  const signs = tokens.filter(({ kind }) => kind === "symbol");
  const candidates = all.filter(({ name }) => signs.every(({ source }) => name.text.includes(source)));
  const matching = (how: Likeness, test: (candidate: Candidate, at: number) => boolean): [DatasetField, Likeness][] =>
    candidates.filter(test).map(({ field }) => [field, how]);

  const ranks = candidates.map(({ name }) => spellingRank(typed, name) ?? Infinity);
  const best = Math.min(...ranks);
  if (best < Infinity) return matching("exact", (_, at) => ranks[at] === best);
  if (signs.length > 0 || tokens[0]?.kind === "quoted") return [];
  if (typed.words.every((word) => FUNCTION_WORDS.has(word) || /^\d+$/.test(word))) return [];

  const { key, joined } = typed;
  // "Count" and "total" are instructions before they are parts of a name.
  const isInstruction = /^(count|number|total|sum|average|mean|median|maximum|minimum)$/.test(key);
  const isInOneName = (): boolean =>
    candidates.filter(({ name }) => typed.stems.every((word) => name.stems.includes(word))).length === 1;
  const near = [
    ...matching(
      "verb",
      ({ event }) => event !== undefined && (joined === event ? !isPlural(event) : isParticipleOf(joined, event)),
    ),
    ...matching("thing", ({ thing }) => thing === key),
    ...matching(
      "part",
      ({ name, short, alias }) =>
        !isInstruction && (alias === key || isPartOf(typed, name) || (short === key && isInOneName())),
    ),
  ];
  if (near.length > 0 || tokens.every(isGrammarWord)) return near;
  return matching("typo", ({ name, head }) => isTypoOf(typed, name) || (head !== undefined && isTypoOf(typed, head)));
}
