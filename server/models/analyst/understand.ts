import { describeReading } from "./describe";
import { explainFailure } from "./explain-failure";
import { readingsIn } from "./grammar";
import { buildLexicon, type Lexicon, tokenCosts, withValues } from "./lexicon";
import { likelyTerms, remainingTerms } from "./look-ups";
import { bullets, escape, joinWords, paragraphs } from "./markdown";
import type { Parse } from "./parser";
import { type Dataset, type Reading, toQuery } from "./reading";
import type { Question } from "./tokens";
import { findValues, type Steps } from "./tool-steps";

export type Understanding = { reading: Reading; notes: string[] } | { reply: string };

const MAX_DATASETS_SEARCHED = 4;
const MAX_CHOICES = 6;

/** The one best reading of a question, or what to say instead of running anything. */
export function* understand(question: Question, datasets: Dataset[]): Steps<Understanding> {
  const candidates = bestFitting(datasets.map((dataset) => buildLexicon(question, dataset)));
  if (candidates.filter((lexicon) => likelyTerms(lexicon).length > 0).length > MAX_DATASETS_SEARCHED) {
    const names = joinWords(
      candidates.map(({ dataset }) => escape(dataset.name)),
      "or",
    );
    return {
      reply: paragraphs(
        explainFailure(candidates),
        `If one of those words is a value, name its dataset too: ${names}.`,
      ),
    };
  }

  const searched = [];
  for (const lexicon of candidates) {
    const matches = yield* findValues(lexicon.dataset, likelyTerms(lexicon));
    searched.push({ lexicon, matches });
  }
  const lexicons = (): Lexicon[] => searched.map(({ lexicon, matches }) => withValues(lexicon, matches));
  let parses = lexicons().map(readingsIn);
  if (parses.every((found) => found?.length === 0)) {
    const known = searched.filter(
      ({ lexicon, matches }) => !tokenCosts(withValues(lexicon, matches)).includes(Infinity),
    );
    for (const { lexicon, matches } of known.length > MAX_DATASETS_SEARCHED ? [] : known) {
      matches.push(...(yield* findValues(lexicon.dataset, remainingTerms(lexicon))));
    }
    parses = lexicons().map(readingsIn);
  }
  if (parses.includes(undefined)) {
    return { reply: "That question can be read in too many ways. Shorten it, or name the field of each value." };
  }

  const best = cheapest(parses.flatMap((found) => found ?? []));
  const [first, ...others] = best;
  if (!first) return { reply: explainFailure(lexicons()) };
  if (others.length > 0) return { reply: askWhich(best.map(({ value }) => value)) };
  return first.value.doubt ? { reply: first.value.doubt } : { reading: first.value, notes: [...new Set(first.notes)] };
}

/** Drops each dataset that another one beats on some word and matches on all the rest. */
function bestFitting(lexicons: Lexicon[]): Lexicon[] {
  const scored = lexicons.map((lexicon) => ({ lexicon, costs: tokenCosts(lexicon) }));
  const noWorse = (a: number[], b: number[]): boolean => a.every((cost, at) => cost <= (b[at] ?? 0));
  return scored
    .filter(({ costs }) => !scored.some((other) => noWorse(other.costs, costs) && !noWorse(costs, other.costs)))
    .map(({ lexicon }) => lexicon);
}

/** The cheapest parses, with one for each different query. */
function cheapest(parses: Parse<Reading>[]): Parse<Reading>[] {
  const least = parses.reduce((cost, parse) => Math.min(cost, parse.cost), Infinity);
  const byMeaning = new Map<string, Parse<Reading>>();
  for (const parse of parses.filter(({ cost }) => cost === least)) {
    const key = JSON.stringify([toQuery(parse.value), parse.value.flags, parse.value.doubt]);
    if (!byMeaning.has(key)) byMeaning.set(key, parse);
  }
  return [...byMeaning.values()];
}

function askWhich(readings: Reading[]): string {
  const clear = readings.filter(({ doubt }) => !doubt);
  const [first] = readings;
  if (first?.doubt && clear.length === 0) return first.doubt;
  const severalDatasets = readings.some(({ dataset }) => dataset !== first?.dataset);
  return paragraphs(
    "I can read that in more than one way, so I ran nothing. Which do you mean?",
    bullets(clear.slice(0, MAX_CHOICES).map(describeReading)),
    readings.find(({ doubt }) => doubt)?.doubt,
    severalDatasets
      ? `Ask again and name the dataset, as in “… in the ${escape(first?.dataset.name ?? "")} dataset”.`
      : "Ask again with each field’s full name, and say “rows” for the rows themselves.",
  );
}
