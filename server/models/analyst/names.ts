import { distance } from "fastest-levenshtein";
import {
  ADDITIVE,
  AFTER_HEAD,
  FUNCTION_WORDS,
  isPlural,
  KEY_ENDINGS,
  NAME_ENDINGS,
  stem,
  stemsOf,
  TIME_UNITS,
  UNITS,
  wordsOf,
} from "./english";
import { type Question, type Span, textOf } from "./tokens";

/** A name, or some words of the question, prepared for comparison. */
export interface Name {
  text: string;
  words: string[];
  /** Without an inner "of" or "the". */
  stems: string[];
  /** The words, and the stems, each run together. */
  joined: string;
  key: string;
  head: string;
  headStem: string;
}

export function toName(text: string): Name {
  const words = wordsOf(text);
  const inner = (index: number): boolean => index > 0 && index < words.length - 1;
  const stems = words.filter((word, index) => !(inner(index) && /^(of|the)$/.test(word))).map(stem);
  const head = headOf(text);
  return { text, words, stems, joined: words.join(""), key: stems.join(""), head, headStem: stem(head) };
}

const runsByQuestion = new WeakMap<Question, Map<string, Name>>();

/** The words in a span. Every dataset compares the same ones, so they are prepared once. */
export function nameAt(question: Question, span: Span): Name {
  const runs = runsByQuestion.get(question) ?? new Map<string, Name>();
  const text = textOf(question, span);
  const name = runs.get(text) ?? toName(text);
  runsByQuestion.set(question, runs.set(text, name));
  return name;
}

/** How closely `typed` spells the whole of `name`: 0 is letter for letter. Undefined when it is another name. */
export function spellingRank(typed: Name, name: Name): number | undefined {
  if (typed.text === name.text) return 0;
  if (typed.words.length === 0) return undefined;
  if (typed.joined === name.joined) return typed.text.toLowerCase() === name.text.toLowerCase() ? 1 : 2;
  if (typed.key === name.key || typed.joined === name.key || typed.joined === `${name.joined}s`) return 3;
  return isTurnedRound(typed, name) || isTurnedRound(name, typed) ? 4 : undefined;
}

/** "Date of birth" is "birth date", but "number of employees" is not "employee number". */
function isTurnedRound(long: Name, short: Name): boolean {
  if (long.words[1] !== "of" || long.stems.length !== 2) return false;
  const [first = "", second = ""] = long.stems;
  return !/^(number|count|total|sum)$/.test(first) && short.stems.join(" ") === `${second} ${first}`;
}

/** The word that says what a name is: the income in "monthly income (USD)", the years in "years at company". */
export function headOf(name: string): string {
  const words = wordsOf(name.replace(/(?<=.)[([].*/, "")).filter((word, at) => at === 0 || !UNITS.has(word));
  const cut = words.findIndex((word, at) => at > 0 && AFTER_HEAD.has(word));
  const [last = "", before = ""] = words.slice(0, cut < 0 ? undefined : cut).reverse();
  // "Units sold" are units, and an "amount paid" is an amount.
  const trails = /[^e]ed$|^(sold|paid|spent|won|lost|due)$/.test(last) && (isPlural(before) || ADDITIVE.has(before));
  return trails ? before : last;
}

/** Some of a name's words, in order and with its head: "income" is a monthly income, but "salary" is no salary hike. */
export function isPartOf(typed: Name, name: Name): boolean {
  if (!typed.stems.includes(name.headStem)) return false;
  const first = typed.stems[0] ?? "";
  if (FUNCTION_WORDS.has(first) || FUNCTION_WORDS.has(typed.stems.at(-1) ?? "")) return false;
  // "By year" may mean a fiscal year, but never a number of years, nor the training times last year.
  const isOwnUnit = name.head === typed.joined && (name.head !== first || name.stems.length <= 2);
  if (typed.stems.length === 1 && TIME_UNITS.has(first) && !isOwnUnit) return false;
  let matched = 0;
  for (const word of name.stems) {
    if (word === typed.stems[matched]) matched++;
    else if (/^(no|non|not)$/.test(word)) return false;
  }
  return matched === typed.stems.length;
}

/** The stems of `name` without a last word from `endings`. Undefined when it has no such ending. */
export function withoutEnding(name: Name, endings: ReadonlySet<string>): string | undefined {
  return name.stems.length > 1 && endings.has(name.stems.at(-1) ?? "") ? name.stems.slice(0, -1).join("") : undefined;
}

export function isKey(name: string): boolean {
  return KEY_ENDINGS.has(stemsOf(name).at(-1) ?? "");
}

export function isLabel(name: string): boolean {
  return NAME_ENDINGS.has(stemsOf(name).at(-1) ?? "");
}

/** Word by word, so that "monthly date" is not a slip for "monthly rate". */
export function isTypoOf(typed: Name, name: Name): boolean {
  if (typed.words.length === 1 && isSlip(typed.joined, name.joined)) return true;
  if (typed.words.length !== name.words.length || typed.stems.length !== name.stems.length) return false;
  const isClose = (word: string, wanted = ""): boolean => word === wanted || isSlip(word, wanted);
  return (
    typed.key !== name.key &&
    (typed.words.every((word, at) => isClose(word, name.words[at])) ||
      typed.stems.every((word, at) => isClose(word, name.stems[at])))
  );
}

export function isSlip(typed: string, wanted: string): boolean {
  if (typed[0] !== wanted[0] || typed.length < 4 || /\d/.test(typed + wanted)) return false;
  // Another last letter makes another word: employer and employee, manager and managed.
  if (typed.slice(0, -1) === wanted.slice(0, -1)) return false;
  const edits = distance(typed, wanted);
  if (edits === 1) return Math.max(typed.length, wanted.length) >= 5;
  return edits === 2 && (isSwap(typed, wanted) || (wanted.length >= 10 && typed.startsWith(wanted.slice(0, 3))));
}

function isSwap(typed: string, wanted: string): boolean {
  let at = 0;
  while (typed[at] === wanted[at]) at++;
  return typed.slice(0, at) + typed.charAt(at + 1) + typed.charAt(at) + typed.slice(at + 2) === wanted;
}
