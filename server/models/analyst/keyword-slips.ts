import { distance } from "fastest-levenshtein";
import { wordsOf } from "./english";
import { type Lexicon, tokenCosts } from "./lexicon";
import { quote } from "./markdown";
import { isSlip } from "./names";
import { type Question, tokenize } from "./tokens";
import { allGrammarWords } from "./vocabulary";

/** Numbers, months and short words are left out: one letter away from them lies another meaning, as "eighty" does. */
const MENDABLE = new Set(
  `average mean median total count number many minimum maximum highest lowest largest smallest biggest greatest earliest
  latest oldest youngest fewest common bottom distinct unique different list show what which where whose each grouped sorted
  ordered ascending descending between greater above below under before after since without excluding except contains
  containing missing empty breakdown distribution headcount dataset`.split(/\s+/),
);

/** The question with its mistyped keywords put right, and a sentence for each. Undefined when there are none. */
export function mendKeywords(
  question: Question,
  searched: Lexicon[],
): { question: Question; notes: string[] } | undefined {
  const costs = searched.map(tokenCosts);
  const fieldWords = new Set(searched.flatMap(({ dataset }) => dataset.fields.flatMap(({ name }) => wordsOf(name))));
  const slips = question.tokens.flatMap((token, at) => {
    // A capital marks a name, which may be a value in rows that the asker cannot read.
    const isPlain = token.kind === "word" && (at === 0 || token.source === token.text);
    if (!isPlain || fieldWords.has(token.text) || costs.some((each) => each[at] !== Infinity)) return [];
    const [meant, ...others] = allGrammarWords().filter((word) => isClose(token.text, word));
    return meant !== undefined && others.length === 0 && MENDABLE.has(meant) ? [{ ...token, meant }] : [];
  });
  if (slips.length === 0) return undefined;
  const text = slips.reduceRight(
    (mended, { from, to, meant }) => mended.slice(0, from) + meant + mended.slice(to),
    question.text,
  );
  return {
    question: { ...question, text, tokens: tokenize(text) },
    notes: slips.map(({ source, meant }) => `I took ${quote(source)} to mean ${quote(meant)}.`),
  };
}

function isClose(typed: string, keyword: string): boolean {
  if (keyword.length >= 7 && distance(typed, keyword) === 1) return true;
  // On a short word, a last letter more or less makes another word: county and count, media and median.
  const differsAtEnd = typed.startsWith(keyword) || keyword.startsWith(typed);
  return differsAtEnd ? typed === keyword + keyword.slice(-1) : isSlip(typed, keyword);
}
