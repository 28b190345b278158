import type { Offsets } from "./document-text";

const CONTEXT_LENGTH = 32;
const MAX_LENGTH = 2000;
/** Fewer matching characters than this could be chance. */
const ENOUGH_TO_TELL = 16;

/**
 * What finds anchored text again once it has new ids. Yjs cannot move text, so cutting and pasting it, changing its
 * block's kind or restoring a version deletes it and writes it anew.
 */
export interface Clue {
  text: string;
  before: string;
  after: string;
  /** How well the same words elsewhere fitted the surroundings at the time, or -1. A find must fit better. */
  rivalFit: number;
}

export function occurrences(document: string, words: string): number[] {
  const found: number[] = [];
  for (let at = words ? document.indexOf(words) : -1; at >= 0; at = document.indexOf(words, at + 1)) found.push(at);
  return found;
}

function fitAt(document: string, at: number, { text, before, after }: Omit<Clue, "rivalFit">): number {
  let [left, right] = [0, 0];
  while (left < before.length && document[at - left - 1] === before[before.length - left - 1]) left++;
  while (right < after.length && document[at + text.length + right] === after[right]) right++;
  return left + right;
}

/** Null for a stretch too long to look for. */
export function clueFor(document: string, { from, to }: Offsets): Clue | null {
  if (to - from > MAX_LENGTH) return null;
  const clue = {
    text: document.slice(from, to),
    before: document.slice(Math.max(0, from - CONTEXT_LENGTH), from),
    after: document.slice(to, to + CONTEXT_LENGTH),
  };
  const rivals = occurrences(document, clue.text).filter((at) => at !== from);
  return { ...clue, rivalFit: rivals.reduce((best, at) => Math.max(best, fitAt(document, at, clue)), -1) };
}

export function followClue(document: string, clue: Clue | null): Offsets | undefined {
  if (!clue) return undefined;
  const { text, before, after, rivalFit } = clue;
  let needed = Math.max(rivalFit + 1, Math.min(ENOUGH_TO_TELL - text.length, before.length + after.length));
  let best: Offsets | undefined;
  for (const at of occurrences(document, text)) {
    const fit = fitAt(document, at, clue);
    if (fit >= needed) [best, needed] = [{ from: at, to: at + text.length }, fit + 1];
  }
  return best;
}
