import { FUNCTION_WORDS } from "./english";
import { type FieldMention, findFieldMentions } from "./field-mentions";
import { COST, type Dataset } from "./reading";
import { findSubjects, type Subject } from "./subjects";
import { holds, type Question, sameSpan, type Span } from "./tokens";
import { findValueMentions, type Match, type ValueMention } from "./value-mentions";
import { isInGrammarPhrase } from "./vocabulary";

/** All that the words of a question could mean in one dataset. Entries overlap, and the grammar chooses among them. */
export interface Lexicon {
  question: Question;
  dataset: Dataset;
  fields: FieldMention[];
  subjects: Subject[];
  values: ValueMention[];
}

export function buildLexicon(question: Question, dataset: Dataset): Lexicon {
  const fields = findFieldMentions(question, dataset);
  const subjects = findSubjects(question, dataset);
  // A word that is spelt like one thing is no slip for another.
  const isSlip = (mention: Span & { cost: number }): boolean =>
    mention.cost === COST.typo &&
    [...fields, ...subjects].some((other) => other.cost < COST.typo && sameSpan(other, mention));
  return {
    question,
    dataset,
    fields: fields.filter((mention) => !isSlip(mention)),
    subjects: subjects.filter((mention) => !isSlip(mention)),
    values: [],
  };
}

/** A stored value displaces a guess at a field's name, and ties with a noun for the rows. */
export function withValues(lexicon: Lexicon, matches: readonly Match[]): Lexicon {
  const values = findValueMentions(lexicon.question, lexicon.dataset, matches);
  const isValue = (span: Span): boolean => values.some((value) => sameSpan(value, span));
  return {
    ...lexicon,
    values,
    fields: lexicon.fields.filter((each) => !(isValue(each) && (each.how === "part" || each.how === "typo"))),
    subjects: lexicon.subjects.map((each) =>
      isValue(each) ? { ...each, cost: Math.max(each.cost, COST.value) } : each,
    ),
  };
}

/** The least that it costs to explain each token. Infinity when nothing does. */
export function tokenCosts({ question, fields, subjects, values }: Lexicon): number[] {
  return question.tokens.map((token, at) => {
    if (
      isInGrammarPhrase(question.tokens, at) ||
      FUNCTION_WORDS.has(token.source) ||
      token.kind === "number" ||
      token.kind === "date"
    )
      return 0;
    if (/^\d+(st|nd|rd|th)$/.test(token.text)) return 0;
    return Math.min(...[...fields, ...subjects, ...values].filter((span) => holds(span, at)).map(({ cost }) => cost));
  });
}
