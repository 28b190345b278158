import { diffArrays } from "diff";
import { cleanProse } from "@/lib/clean-text";
import { MAX_DIFFERENCES } from "@/lib/suggestions/words";

const segmenter = new Intl.Segmenter("en", { granularity: "word" });

/** By the dictionary, where a script has no spaces. In short stretches, since its time grows with their square. */
function splitWords(text: string): string[] {
  const stretches = text.match(/\S{1,500}|\s/gu) ?? [];
  return stretches.flatMap((stretch) => Array.from(segmenter.segment(stretch), ({ segment }) => segment));
}

/** What cleaning took from a text, by the offset in the clean text at which it stood. */
function removedFrom(text: string, clean: string): Map<number, string> {
  const removed = new Map<number, string>();
  let at = 0;
  for (const character of text) {
    if (clean.startsWith(character, at)) at += character.length;
    else if (/[\u2028\u2029]/.test(character)) at += 1;
    else removed.set(at, (removed.get(at) ?? "") + character);
  }
  return removed;
}

/** For each offset of `clean` that is in a word that `reply` kept, its offset there. */
function keptOffsets(clean: string, reply: string): (number | undefined)[] {
  const offsets = new Array<number | undefined>(clean.length);
  const parts = diffArrays(splitWords(clean), splitWords(reply), { maxEditLength: MAX_DIFFERENCES }) ?? [];
  let [from, to] = [0, 0];
  for (const { added, removed, value } of parts) {
    const { length } = value.join("");
    if (!added && !removed) for (let n = 0; n < length; n++) offsets[from + n] = to + n;
    if (!added) from += length;
    if (!removed) to += length;
  }
  return offsets;
}

/**
 * A model is shown `original` cleaned, so its reply lacks the zero-width spaces and soft hyphens that a person wrote.
 * This puts each one back beside the word that the reply kept, so that their loss is not taken for an edit.
 */
export function restoreHidden(reply: string, original: string): string {
  const clean = cleanProse(original);
  if (clean === original) return reply;
  const [removed, kept] = [removedFrom(original, clean), keptOffsets(clean, reply)];
  const isBreak = (at: number): boolean => removed.has(at) || /\s/.test(clean.slice(at - 1, at + 1));

  /** Where the word on one side of `at` meets it in the reply. In Thai, only a whole word tells a match from chance. */
  function beside(at: number, side: -1 | 1): number | undefined {
    const first = side < 0 ? at - 1 : at;
    const start = kept[first];
    if (start === undefined) return undefined;
    for (let n = side; !isBreak(at + n) && clean[first + n] !== undefined; n += side)
      if (kept[first + n] !== start + n) return undefined;
    return side < 0 ? start + 1 : start;
  }

  const restored = new Map<number | undefined, string>();
  for (const [at, hidden] of removed) restored.set(beside(at, -1), hidden).set(beside(at, 1), hidden);
  return [...reply.split(""), ""].map((unit, at) => (restored.get(at) ?? "") + unit).join("");
}
