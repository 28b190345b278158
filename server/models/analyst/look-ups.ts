import { looseKey } from "@/lib/data/tool-schemas";
import { FUNCTION_WORDS } from "./english";
import { type Lexicon, tokenCosts } from "./lexicon";
import { isReadable } from "./reading";
import { holds, type Question, type Span, spansOf, tokensIn } from "./tokens";
import { LONGEST_VALUE, termsFor } from "./value-mentions";
import { isGrammarWord, isValueLike } from "./vocabulary";

/** A match raises the run's label, so words are looked up only where they could be a value. */

const LONGEST_PLAIN_VALUE = 6;

/** The terms for each run of words that holds one which neither the grammar nor the schema settles. */
export function likelyTerms(lexicon: Lexicon): string[] {
  const costs = tokenCosts(lexicon);
  const open = costs.flatMap((cost, at) => (cost > 0 || couldAlsoBeValue(lexicon, at) ? [at] : []));
  return termsWhere(lexicon, (span) => open.some((at) => holds(span, at)));
}

/** For a question in which every word is known and still nothing parses: one of them must be a value after all. */
export function remainingTerms(lexicon: Lexicon): string[] {
  const { question, fields } = lexicon;
  const asked = new Set(likelyTerms({ ...lexicon, values: [] }).map(looseKey));
  const followsField = ({ start }: Span): boolean => fields.some(({ end }) => end === start || end === start - 1);
  const canBeValue = (span: Span): boolean =>
    tokensIn(question, span).some(({ kind, text }) => kind !== "symbol" && !FUNCTION_WORDS.has(text)) ||
    (span.end - span.start === 1 && followsField(span));
  const isInstruction = (span: Span): boolean => span.start === 0 && tokensIn(question, span).every(isGrammarWord);
  return termsWhere(lexicon, (span) => canBeValue(span) && !isInstruction(span)).filter(
    (term) => !asked.has(looseKey(term)),
  );
}

function couldAlsoBeValue({ question, fields, subjects }: Lexicon, at: number): boolean {
  const token = question.tokens[at];
  if (!token) return false;
  const wordAt = (index: number): string => question.tokens[index]?.text ?? "";
  const exact = fields.filter((each) => each.how === "exact" && holds(each, at));
  // "Managers" may be the values of the field manager, or the rows whose role is Manager.
  if (
    exact.some(
      (each) =>
        each.plural &&
        each.field.type === "text" &&
        !/^(by|per|and|distinct|unique|different)$/.test(wordAt(each.start - 1)),
    )
  )
    return true;
  if (exact.length > 0) return false;
  // "In HR" may be the dataset or a department.
  const named = subjects.find((each) => each.kind === "dataset" && holds(each, at));
  if (named) {
    const isSpelledOut = [wordAt(named.start - 1), wordAt(named.end)].some((word) =>
      /^(dataset|table|data)$/.test(word),
    );
    return !isSpelledOut && (!named.plural || named.amount || wordAt(named.start - 1) === "in");
  }
  return isValueLike(token) || (isGrammarWord(token) && isShouted(question, at));
}

/** OR, IN and A are values more often than not, unless the whole question is in capitals. */
function isShouted({ text, tokens }: Question, at: number): boolean {
  return at > 0 && /^[A-Z]+$/.test(tokens[at]?.source ?? "") && /[a-z]/.test(text);
}

function termsWhere({ question, dataset }: Lexicon, wanted: (span: Span) => boolean): string[] {
  if (!dataset.fields.some((field) => field.type === "text" && isReadable(field))) return [];
  const isName = (span: Span): boolean =>
    span.start > 0 && /^[\p{Lu}\d]/u.test(question.tokens[span.start]?.source ?? "");
  const terms = spansOf(question, LONGEST_VALUE)
    .filter((span) => wanted(span) && (span.end - span.start <= LONGEST_PLAIN_VALUE || isName(span)))
    .flatMap((span) => termsFor(question, span));
  return [...new Map(terms.map((term) => [looseKey(term), term])).values()];
}
