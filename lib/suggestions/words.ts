import type { Node } from "@tiptap/pm/model";
import { diffArrays } from "diff";

/** A word, a space, a sign or an inline node. `from` and `to` count from the start of its block's content. */
export interface Word {
  key: string;
  from: number;
  to: number;
}

const ATOM = "\uFFFC";
/** Scripts without spaces go character by character. `Intl.Segmenter` would differ between a browser and the server. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const ATTACHED = String.raw`[\p{M}\p{Emoji_Modifier}]*`;
const WORD = new RegExp(
  String.raw`(?:(?![${UNSPACED}])[\p{L}\p{N}]\p{M}*)+|\p{RI}{2}|[^]${ATTACHED}(?:\u200D[^]${ATTACHED})*`,
  "gu",
);
/** Comparing takes time in the square of this. */
export const MAX_DIFFERENCES = 1500;

export function atomKey(node: Node): string {
  return `${ATOM}${node.type.name}${JSON.stringify(node.attrs)}`;
}

export const isSpace = (word: Word | undefined): boolean => /^\s$/.test(word?.key ?? "");

export function wordsOf(textblock: Node): Word[] {
  const words: Word[] = [];
  let [text, start] = ["", 0];
  const flush = (): void => {
    for (const { 0: key, index } of text.matchAll(WORD))
      words.push({ key, from: start + index, to: start + index + key.length });
  };
  textblock.forEach((child, offset) => {
    if (child.isText) {
      text += child.textContent;
      return;
    }
    flush();
    [text, start] = ["", offset + child.nodeSize];
    words.push({ key: atomKey(child), from: offset, to: start });
  });
  flush();
  return words;
}

/** For each word of `a`, its index in `b`, where it is still there. Texts that differ too much share nothing. */
export function matchWords(a: Word[], b: Word[]): (number | undefined)[] {
  const keys = (words: Word[]): string[] => words.map(({ key }) => key);
  const matches = new Array<number | undefined>(a.length).fill(undefined);
  let [i, j] = [0, 0];
  for (const { added, removed, count } of diffArrays(keys(a), keys(b), { maxEditLength: MAX_DIFFERENCES }) ?? []) {
    if (!added && !removed) for (let n = 0; n < count; n++) matches[i + n] = j + n;
    if (!added) i += count;
    if (!removed) j += count;
  }
  return matches;
}

const wordLists = new WeakMap<Node, string[]>();

/** All the words in a block of any depth, without the spaces. */
export function wordsIn(block: Node): string[] {
  const known = wordLists.get(block);
  if (known) return known;
  const words = block.isTextblock
    ? wordsOf(block).flatMap((word) => (isSpace(word) ? [] : word.key))
    : block.children.flatMap(wordsIn);
  wordLists.set(block, words);
  return words;
}

export function sharedWords(a: Node, b: Node): number {
  const left = new Map<string, number>();
  for (const word of wordsIn(a)) left.set(word, (left.get(word) ?? 0) + 1);
  return wordsIn(b).filter((word) => {
    const count = left.get(word) ?? 0;
    return count > 0 && left.set(word, count - 1);
  }).length;
}
