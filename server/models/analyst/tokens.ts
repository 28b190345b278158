import { canonicalValue } from "@/lib/data/values";

export interface Token {
  kind: "word" | "number" | "date" | "quoted" | "symbol";
  /** Lower case. A number's is its canonical digits, and a quoted text's is what stands between the quotes. */
  text: string;
  /** As typed. */
  source: string;
  /** Offsets in the question. */
  from: number;
  to: number;
}

/** The tokens from `start` up to, and without, `end`. */
export interface Span {
  start: number;
  end: number;
}

export interface Question {
  text: string;
  tokens: Token[];
  /** The UTC day from which relative dates count. */
  today: string;
}

const LETTER = String.raw`[\p{L}\p{N}\p{M}]`;
const PATTERN = new RegExp(
  [
    String.raw`(?<quoted>"[^"]+"|“[^”]+”|\x60[^\x60]+\x60|(?<!${LETTER})['‘].+?['’](?!${LETTER}))`,
    String.raw`(?<date>\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d{4}-\d\d)(?!${LETTER})`,
    String.raw`(?<sign>(?<![\p{L}\p{N}])[-−])?\p{Sc}?(?<digits>(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?|(?<!${LETTER})\.\d+)` +
      String.raw`(?<scale>k|m|bn)?(?!${LETTER}|\.\d)`,
    String.raw`(?<word>${LETTER}+?(?=n['’]t\b)|n['’]t\b|['’]s\b|${LETTER}+(?:['’](?!s\b)${LETTER}+)*)`,
    String.raw`(?<gap>[\s_?.:()]|!(?=[\s!?]|$)|(?<=\p{L})[-'’](?=\p{L})|(?<=s)['’])`,
    String.raw`[<>!=]=|<>|\S`,
  ].join("|"),
  "giu",
);

const EXPONENTS: Partial<Record<string, number>> = { k: 3, m: 6, bn: 9 };
const SPELLINGS = new Map([
  ["n't", "not"],
  [";", ","],
  ["≥", ">="],
  ["≤", "<="],
  ["≠", "!="],
  ["<>", "!="],
  ["==", "="],
  ["–", "-"],
]);

/** Only spacing and sentence punctuation are dropped. Any other sign is a token that the grammar must explain. */
export function tokenize(text: string): Token[] {
  return [...text.matchAll(PATTERN)].flatMap((match): Token[] => {
    const { quoted, date, sign, digits, scale = "", word, gap } = match.groups ?? {};
    if (gap !== undefined) return [];
    const place = { source: match[0], from: match.index, to: match.index + match[0].length };
    if (quoted) return [{ ...place, kind: "quoted", text: quoted.slice(1, -1) }];
    if (date) return [{ ...place, kind: "date", text: date }];
    // 50.000 is fifty in some countries and fifty thousand in others.
    if (digits && !/^[1-9]\d{0,2}\.000$/.test(digits)) {
      const number = `${sign ? "-" : ""}${digits.replaceAll(",", "")}e${EXPONENTS[scale.toLowerCase()] ?? 0}`;
      return [{ ...place, kind: "number", text: canonicalValue(number, "decimal") ?? digits }];
    }
    const lower = match[0].toLowerCase().replaceAll("’", "'");
    return [{ ...place, kind: (word ?? digits) ? "word" : "symbol", text: SPELLINGS.get(lower) ?? lower }];
  });
}

export function tokensIn(question: Question, span: Span): Token[] {
  return question.tokens.slice(span.start, span.end);
}

/** What was typed in a span, without the quotes when it is one quoted text. */
export function textOf(question: Question, span: Span): string {
  const tokens = tokensIn(question, span);
  if (tokens.length === 1 && tokens[0]?.kind === "quoted") return tokens[0].text;
  return question.text.slice(tokens[0]?.from, tokens.at(-1)?.to);
}

/** Every run of up to `longest` tokens, shortest first. A quoted text is never part of a longer run. */
export function spansOf(question: Question, longest: number): Span[] {
  const spans: Span[] = [];
  for (let length = 1; length <= longest; length++) {
    for (let start = 0; start + length <= question.tokens.length; start++) {
      const span = { start, end: start + length };
      if (length === 1 || tokensIn(question, span).every(({ kind }) => kind !== "quoted")) spans.push(span);
    }
  }
  return spans;
}

export function holds(span: Span, index: number): boolean {
  return span.start <= index && index < span.end;
}

export function sameSpan(a: Span, b: Span): boolean {
  return a.start === b.start && a.end === b.end;
}
