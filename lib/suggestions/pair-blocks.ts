import type { Node } from "@tiptap/pm/model";
import { sharedWords, wordsIn } from "./words";

/** Beyond this many comparisons, blocks are paired in order. */
const MAX_COMPARISONS = 40_000;

function likeness(a: Node, b: Node): number {
  const words = wordsIn(a).length + wordsIn(b).length;
  return (a.type === b.type ? 0.02 : 0.01) + (words > 0 ? (2 * sharedWords(a, b)) / words : 1);
}

/** For each block of `a`, the index in `b` of what became of it: the pairs, in order, that are most alike in all. */
export function pairBlocks(
  a: readonly Node[],
  b: readonly Node[],
  fits: (one: Node, other: Node) => boolean,
): (number | undefined)[] {
  const pairs = new Array<number | undefined>(a.length).fill(undefined);
  const pass = (i: number, j: number, test: typeof fits): boolean => {
    const [one, other] = [a[i], b[j]];
    return one !== undefined && other !== undefined && test(one, other);
  };
  const equal: typeof fits = (one, other) => one.eq(other);
  let [start, endA, endB] = [0, a.length, b.length];
  for (; pass(start, start, equal); start++) pairs[start] = start;
  while (Math.min(endA, endB) > start && pass(endA - 1, endB - 1, equal)) pairs[--endA] = --endB;

  const [restA, restB] = [a.slice(start, endA), b.slice(start, endB)];
  if (restA.length * restB.length > MAX_COMPARISONS) {
    for (let i = start; i < Math.min(endA, endB); i++) if (pass(i, i, fits)) pairs[i] = i;
    return pairs;
  }
  const width = restB.length + 1;
  const totals = new Float64Array((restA.length + 1) * width);
  const best = (i: number, j: number): number => totals[i * width + j] ?? 0;
  restA.forEach((one, i) =>
    restB.forEach((other, j) => {
      const paired = fits(one, other) ? best(i, j) + likeness(one, other) : 0;
      totals[(i + 1) * width + j + 1] = Math.max(paired, best(i, j + 1), best(i + 1, j));
    }),
  );
  for (let [i, j] = [restA.length, restB.length]; i > 0 && j > 0;) {
    if (best(i, j) === best(i, j - 1)) j--;
    else if (best(i, j) === best(i - 1, j)) i--;
    else pairs[start + --i] = start + --j;
  }
  return pairs;
}
