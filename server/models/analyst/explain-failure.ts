import { isNumeric } from "@/lib/data/values";
import { stem, stemsOf } from "./english";
import { isDate } from "./field-mentions";
import { exampleQuestions } from "./help";
import { type Lexicon, tokenCosts } from "./lexicon";
import { escape, joinWords, paragraphs, quote } from "./markdown";
import { isMonthName, periodsOfDigits } from "./periods";
import { holds, type Span, textOf } from "./tokens";

const LIMITS: [RegExp, string][] = [
  [
    /%|\b(percent|percentages?|share|proportion|fraction|ratio|rate|divided|growth|difference|change)\b|[*/]/,
    "I cannot work out percentages, ratios or other arithmetic. Ask for each figure by itself, and write numbers as they are stored, without %.",
  ],
  [
    /\b(by|per|each|every|which) (day|week|month|quarter|year)\b|\b(daily|weekly|monthly|quarterly|yearly|annual|annually|trend)\b|\bover time\b/,
    "I cannot group dates into weeks, months or years. Ask for one period at a time, as “in MONTH YEAR”.",
  ],
  [/\bper\b/, "I cannot work out a ratio. To group, say “by” and a field’s name."],
  [/\bor\b/, "“Or” works only between values of one field."],
  [
    /\b(above|below|over|under|than) (the )?(average|mean|median)\b|\b(with|where|whose|having|have|has) (an? |the )?(average|total|sum|count)\b/,
    "I cannot filter on a total or an average. Ask for it by group, or for the top few.",
  ],
  [/\b(excluding|except|not|without)\b/, "Put what is left out last, and leave out values of one field at a time."],
  [
    /^(what is |show )?(the )?total \S+( by\b.*)?$/,
    "For a sum, name the field to add up. For a count, say “number of”.",
  ],
  [/\b(top|bottom)\b/, "A ranking needs one thing to rank by, as in “top 5 … by …”, and cannot be split by group."],
];

const WORD_ORDER =
  "I know each word, but not what they ask for together. Say what to work out, then “by FIELD”, then “where FIELD is VALUE”.";

/** Why no reading explains every word, told for the dataset that came closest. */
export function explainFailure(lexicons: Lexicon[]): string {
  const [closest] = lexicons
    .map((lexicon) => ({ lexicon, unknown: unknownSpans(lexicon) }))
    .sort((a, b) => size(a.unknown) - size(b.unknown));
  if (!closest) return "I ran nothing.";
  const { lexicon, unknown } = closest;
  const { question, dataset } = lexicon;
  const texts = unknown.map((span) => textOf(question, span));
  const rest = question.tokens.filter(
    ({ text }, at) => text === "total" || !lexicon.fields.some((each) => each.how === "exact" && holds(each, at)),
  );
  const limit = LIMITS.slice(0, texts.length > 0 ? 2 : undefined).find(([pattern]) =>
    pattern.test(rest.map(({ text }) => text).join(" ")),
  )?.[1];
  const opening =
    texts.length > 0
      ? `I did not find ${joinWords(texts.map(quote), "or")} among the fields of ${escape(dataset.name)} or the rows that the asker may read, so I ran nothing.`
      : "I could not turn those words into one query, so I ran nothing.";
  const hints =
    texts.length > 0
      ? [
          dateHint(lexicon) ?? limit ?? typeHint(lexicon),
          similarFields(lexicon, texts),
          !limit && hiddenValues(lexicon, unknown),
        ]
      : [totalHint(lexicon) ?? dateHint(lexicon) ?? limit ?? typeHint(lexicon) ?? WORD_ORDER];
  return paragraphs([opening, ...hints].filter(Boolean).join(" "), exampleQuestions(dataset));
}

function size(spans: Span[]): number {
  return spans.reduce((sum, { start, end }) => sum + end - start, 0);
}

function unknownSpans(lexicon: Lexicon): Span[] {
  const spans: Span[] = [];
  for (const [at, cost] of tokenCosts(lexicon).entries()) {
    if (cost !== Infinity) continue;
    const last = spans.at(-1);
    if (last?.end === at) last.end++;
    else spans.push({ start: at, end: at + 1 });
  }
  return spans;
}

function dateHint({ question: { tokens }, dataset }: Lexicon): string | undefined {
  const dates = tokens.filter(({ kind }) => kind === "date");
  for (const { text } of dates) {
    const days = periodsOfDigits(text).map(({ start }) => start);
    if (days.length === 0) return `${quote(text)} is not a date.`;
    if (days.length > 1) return `${quote(text)} could be ${joinWords(days, "or")}. Write it in one of those forms.`;
  }
  const hasYear = tokens.some(({ source }) => /^(19|20)\d\d$/.test(source));
  const hasMonth = tokens.some(({ text }) => isMonthName(text) || /^q[1-4]$/.test(text));
  if (!dataset.fields.some(isDate))
    return hasYear || dates.length > 0 ? `There is no date field in ${escape(dataset.name)}.` : undefined;
  return hasMonth && !hasYear ? "A month or a quarter needs its year after it." : undefined;
}

/** "Total orders" may be how many there are, or what they come to. */
function totalHint({ question, subjects, fields, values }: Lexicon): string | undefined {
  const after = question.tokens.findIndex(({ text }) => text === "total") + 1;
  const starts = [after, ...values.filter(({ start }) => start === after).map(({ end }) => end)];
  const noun = subjects.find(({ start, plural }) => after > 0 && plural && starts.includes(start));
  const isQuantity = fields.some(
    ({ start, field, how }) => start === noun?.start && how !== "thing" && isNumeric(field.type),
  );
  if (!noun || isQuantity) return undefined;
  const things = textOf(question, { start: after, end: noun.end });
  return `${quote(`Total ${things}`)} could be a count or a sum. For a count, say ${quote(`number of ${things}`)}. For a sum, name the field to add up.`;
}

function typeHint({ question, fields }: Lexicon): string | undefined {
  const misused = fields.find(
    ({ field, start, how }) =>
      how === "exact" &&
      !isNumeric(field.type) &&
      /^(sum|total|average|avg|mean|median|min|max|minimum|maximum)( of)?$/.test(
        question.tokens
          .slice(0, start)
          .map(({ text }) => text)
          .slice(question.tokens[start - 1]?.text === "of" ? -2 : -1)
          .join(" "),
      ),
  );
  return misused && `The field ${escape(misused.field.name)} does not hold numbers.`;
}

function similarFields({ dataset }: Lexicon, texts: string[]): string | undefined {
  const unknown = texts.flatMap(stemsOf);
  const names = dataset.fields
    .map(({ name }) => name)
    .filter((name) => stemsOf(name).some((word) => unknown.includes(stem(word))));
  return names.length > 0
    ? `If you mean ${joinWords(names.slice(0, 5).map(escape), "or")}, use the full name.`
    : undefined;
}

/** Of no use to someone who has named the field already. */
function hiddenValues({ dataset, question, fields }: Lexicon, unknown: Span[]): string | undefined {
  const hidden = dataset.fields.some(
    ({ type, access }) => type === "text" && (access === "requestable" || access === "some_rows"),
  );
  const followsField = ({ start }: Span): boolean =>
    fields.some(({ end }) => end < start && /^(is|=)( not)?$/i.test(textOf(question, { start: end, end: start })));
  return hidden && !unknown.every(followsField)
    ? "For a value in a field or in rows that the asker cannot read yet, write “where FIELD is VALUE” and I will request access. Quote a value that holds a word such as “and”."
    : undefined;
}
