import { describeReading } from "./describe";
import { explainFailure } from "./explain-failure";
import { readingsIn } from "./grammar";
import { mendKeywords } from "./keyword-slips";
import { buildLexicon, type Lexicon, tokenCosts, withValues } from "./lexicon";
import { likelyTerms, remainingTerms } from "./look-ups";
import { bullets, escape, joinWords, paragraphs } from "./markdown";
import type { Parse } from "./parser";
import { COST, type Dataset, type Reading, toQuery } from "./reading";
import { lockedReply } from "./refusals";
import type { Question } from "./tokens";
import { findValues, type Steps } from "./tool-steps";
import type { Match } from "./value-mentions";

export interface Understood {
  reading: Reading;
  /** The liberties taken, one sentence each. */
  notes: string[];
}

type Understanding = Understood | { reply: string };

const MAX_DATASETS_SEARCHED = 4;
const MAX_CHOICES = 6;

/** The one best reading of a question, or what to say instead of running anything. */
export function* understand(question: Question, datasets: Dataset[]): Steps<Understanding> {
  const candidates = shortlist(datasets.map((dataset) => buildLexicon(question, dataset)));
  if (candidates.filter((lexicon) => likelyTerms(lexicon).length > 0).length > MAX_DATASETS_SEARCHED) {
    const names = candidates.map(({ dataset }) => escape(dataset.name));
    return {
      reply: `That could be about ${joinWords(names, "or")}, so I ran nothing. Name one, as in “… in the ${names[0] ?? ""} dataset”.`,
    };
  }

  const searched: { lexicon: Lexicon; matches: Match[] }[] = [];
  for (const lexicon of candidates) {
    searched.push({ lexicon, matches: yield* findValues(lexicon.dataset, likelyTerms(lexicon)) });
  }
  const lexicons = (): Lexicon[] => searched.map(({ lexicon, matches }) => withValues(lexicon, matches));
  let parses = lexicons().map(readingsIn);
  if (parses.every((found) => found?.length === 0)) {
    const known = searched.filter(({ lexicon, matches }) => unknownWords(withValues(lexicon, matches)) === 0);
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
  if (!first) return yield* mendOrExplain(question, datasets, lexicons());
  if (others.length > 0) return { reply: askWhich(best.map(({ value }) => value)) };
  const { value: reading, notes } = first;
  if (reading.doubt === undefined) return { reading, notes: [...new Set(notes)] };
  // There is no use in asking back about a field that cannot be read either way.
  return { reply: lockedReply(reading) ?? reading.doubt };
}

/** Keywords are mended last, when the look-ups have shown that the word is no value. */
function* mendOrExplain(question: Question, datasets: Dataset[], searched: Lexicon[]): Steps<Understanding> {
  const mended = mendKeywords(question, searched);
  if (!mended) return { reply: explainFailure(searched) };
  const found = yield* understand(mended.question, datasets);
  return "reply" in found
    ? { reply: [...mended.notes, found.reply].join(" ") }
    : { ...found, notes: [...mended.notes, ...found.notes] };
}

function unknownWords(lexicon: Lexicon): number {
  return tokenCosts(lexicon).filter((cost) => cost === Infinity).length;
}

/** The datasets worth searching for values. Each search takes a step, and each match raises the run's label. */
function shortlist(lexicons: Lexicon[]): Lexicon[] {
  const fitting = bestFitting(lexicons);
  if (fitting.length === 1) return fitting;
  // No reading that needs a value can beat one that is cheaper than a value, unless that one's own words are values.
  const settled = fitting.filter((lexicon) => readingsIn(lexicon)?.some(({ cost }) => cost < COST.value));
  if (settled.length > 0 && settled.every((lexicon) => likelyTerms(lexicon).length === 0)) return settled;
  if (fitting.length <= MAX_DATASETS_SEARCHED) return fitting;
  const fewest = Math.min(...fitting.map(unknownWords));
  return fitting.filter((lexicon) => unknownWords(lexicon) === fewest);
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
    const { filters, flags, doubt } = parse.value;
    const conditions = [...filters, ...flags].map((each) => JSON.stringify(each)).sort();
    const key = JSON.stringify([toQuery({ ...parse.value, filters: [] }), conditions, doubt]);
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
