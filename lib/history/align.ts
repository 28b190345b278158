import { diffArrays } from "diff";
import { isText, sameData, textOf, type Tree } from "../editor/tree";

/** Both sides, for what stayed or changed in place. One side, for what was removed or added. */
export type Step<T> = { before: T; after: T } | { before: T; after?: undefined } | { before?: undefined; after: T };

/** Two sequences that differ in more places than this are taken to share only their ends, which bounds the time. */
const MAX_EDITS = 1500;
/** A longer stretch of changed blocks is paired in order, not by likeness. */
const MAX_PAIRS_WEIGHED = 40_000;

const removed = <T>(before: T): Step<T> => ({ before });
const added = <T>(after: T): Step<T> => ({ after });

/** Pairs the items whose keys are equal, and gives each stretch between them to `alignGap`. */
export function alignEqual<T>(
  before: T[],
  after: T[],
  keyOf: (item: T) => string,
  alignGap = (gone: T[], come: T[]): Step<T>[] => [...gone.map(removed), ...come.map(added)],
): Step<T>[] {
  const [old, next] = [before.map(keyOf), after.map(keyOf)];
  const shorter = Math.min(old.length, next.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === next[head]) head += 1;
  while (head + tail < shorter && old.at(-1 - tail) === next.at(-1 - tail)) tail += 1;
  const [oldMiddle, nextMiddle] = [old.slice(head, old.length - tail), next.slice(head, next.length - tail)];
  const same = (count: number): { count: number; added: boolean; removed: boolean } => ({
    count,
    added: false,
    removed: false,
  });
  const middle = diffArrays(oldMiddle, nextMiddle, { maxEditLength: MAX_EDITS }) ?? [
    { ...same(oldMiddle.length), removed: true },
    { ...same(nextMiddle.length), added: true },
  ];

  const stretches: Step<T>[][] = [];
  let [from, to, gapFrom, gapTo] = [0, 0, 0, 0];
  for (const part of [same(head), ...middle, same(tail)]) {
    if (part.removed) from += part.count;
    else if (part.added) to += part.count;
    else {
      stretches.push(alignGap(before.slice(gapFrom, from), after.slice(gapTo, to)));
      stretches.push(
        before.slice(from, from + part.count).map((item, at) => ({ before: item, after: after[to + at] as T })),
      );
      [gapFrom, gapTo] = [(from += part.count), (to += part.count)];
    }
  }
  return stretches.flat();
}

/** Words, runs of spaces, and otherwise single characters, as in scripts that are written without spaces. */
export function splitWords(text: string): string[] {
  return (
    text.match(/(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}])[\p{L}\p{N}\p{M}])+|\s+|[^]\p{M}*/gu) ?? []
  );
}

/** A space that two rewritten phrases happen to share would cut them into single words, so it counts as rewritten too. */
export function joinPhrases<T>(steps: Step<T>[], isSpace: (item: T) => boolean): Step<T>[] {
  const isEdit = (step?: Step<T>): boolean =>
    step !== undefined && (step.before === undefined || step.after === undefined);
  const joined: Step<T>[] = [];
  let additions: Step<T>[] = [];
  for (const [at, step] of steps.entries()) {
    const isGlue = step.before !== undefined && isSpace(step.before) && isEdit(steps[at - 1]) && isEdit(steps[at + 1]);
    if (isEdit(step) || isGlue) {
      if (step.before !== undefined) joined.push(removed(step.before));
      if (step.after !== undefined) additions.push(added(step.after));
      continue;
    }
    for (const addition of additions) joined.push(addition);
    additions = [];
    joined.push(step);
  }
  return [...joined, ...additions];
}

const wordsOf = (tree: Tree): Set<string> => new Set(splitWords(textOf(tree)).filter((word) => word.trim()));

function overlap(a: Set<string>, b: Set<string>): number {
  let shared = 0;
  for (const word of a) if (b.has(word)) shared += 1;
  return (2 * shared) / (a.size + b.size || 1);
}

/** From 0, for no word in common, to 1. */
export function likeness(a: Tree, b: Tree): number {
  return overlap(wordsOf(a), wordsOf(b));
}

/** Two blocks with no content, such as images or sealed blocks, are the same one only if their attributes are. */
function canPair(a: Tree, b: Tree): boolean {
  if (isText(a) || isText(b)) return isText(a) && isText(b);
  return a.type === b.type && (a.children.length + b.children.length > 0 || sameData(a.attrs, b.attrs));
}

function pairInOrder(before: Tree[], after: Tree[]): Step<Tree>[] {
  const paired = before.flatMap((old, at): Step<Tree>[] => {
    const next = after[at];
    if (!next) return [removed(old)];
    return canPair(old, next) ? [{ before: old, after: next }] : [removed(old), added(next)];
  });
  return [...paired, ...after.slice(before.length).map(added)];
}

/** The pairing, in order, with the most words in common. */
function pairAlike(before: Tree[], after: Tree[]): Step<Tree>[] {
  const pairs = before.length * after.length;
  if (pairs <= 1 || pairs > MAX_PAIRS_WEIGHED) return pairInOrder(before, after);
  const [oldWords, nextWords] = [before.map(wordsOf), after.map(wordsOf)];
  const width = after.length + 1;
  const best = new Float64Array((before.length + 1) * width);
  const bestFrom = (i: number, j: number): number => best[i * width + j] ?? 0;
  const ifPaired = (i: number, j: number): number =>
    canPair(before[i] as Tree, after[j] as Tree)
      ? 0.01 + overlap(oldWords[i] as Set<string>, nextWords[j] as Set<string>) + bestFrom(i + 1, j + 1)
      : -1;
  for (let i = before.length - 1; i >= 0; i -= 1) {
    for (let j = after.length - 1; j >= 0; j -= 1) {
      best[i * width + j] = Math.max(ifPaired(i, j), bestFrom(i + 1, j), bestFrom(i, j + 1));
    }
  }
  const steps: Step<Tree>[] = [];
  let [i, j] = [0, 0];
  while (i < before.length && j < after.length) {
    if (bestFrom(i, j) === ifPaired(i, j)) steps.push({ before: before[i++] as Tree, after: after[j++] as Tree });
    else if (bestFrom(i, j) === bestFrom(i + 1, j)) steps.push(removed(before[i++] as Tree));
    else steps.push(added(after[j++] as Tree));
  }
  return [...steps, ...before.slice(i).map(removed), ...after.slice(j).map(added)];
}

/** Says which of two lists of siblings correspond. A pair is two texts, or two elements of one type. */
export function alignTrees(before: Tree[], after: Tree[]): Step<Tree>[] {
  return alignEqual(before, after, (tree) => JSON.stringify(tree), pairAlike);
}
