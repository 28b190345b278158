import { Fragment, Mark, type Node } from "@tiptap/pm/model";
import { type Change, isFixed, Overlap, type Placed } from "./change";
import { isSpace, matchWords, type Word, wordsOf } from "./words";

/** The base's words from `from` up to `to` give way to the proposal's from `start` up to `end`. */
interface Hunk {
  from: number;
  to: number;
  start: number;
  end: number;
}

/** A word of the text as it is now. A seam, which has no length, stands at each end and between two blocks. */
type LiveWord = Word & { block: Placed };
const SEAM = "";

interface Texts {
  base: Node;
  was: Word[];
  now: LiveWord[];
  /** For each word of `was`, its index in `now`. */
  found: (number | undefined)[];
}

function hunksOf(was: Word[], kept: (number | undefined)[], length: number): Hunk[] {
  const hunks: Hunk[] = [];
  let [from, start] = [0, 0];
  for (const [to, end] of [...kept, length].entries()) {
    if (end === undefined) continue;
    if (to > from || end > start) {
      const last = hunks.at(-1);
      // Two changed words read better as one phrase than around the space that they happen to share.
      if (last?.to === from - 1 && isSpace(was[last.to])) Object.assign(last, { to, end });
      else hunks.push({ from, to, start, end });
    }
    [from, start] = [to + 1, end + 1];
  }
  return hunks;
}

function liveWords(blocks: Placed[]): LiveWord[] {
  return blocks.flatMap((block, index) => {
    const seam = (at: number): LiveWord => ({ key: SEAM, from: at, to: at, block });
    const words = wordsOf(block.node).map((word) => ({ ...word, block }));
    return [...(index === 0 ? [seam(0)] : []), ...words, seam(block.node.content.size)];
  });
}

/** Where the base's words from `from` up to `to` start now, if they still stand together. Beyond its ends are seams. */
function findRun({ was, now, found }: Texts, from: number, to: number): number | undefined {
  const inside = Math.max(from, 0);
  const first = inside < was.length ? found[inside] : was.length === 0 ? 1 : undefined;
  if (first === undefined) return undefined;
  const start = first - (inside - from);
  for (let i = from; i < to; i++) {
    const stands = i < 0 || i >= was.length ? now[start + i - from]?.key === SEAM : found[i] === start + i - from;
    if (!stands) return undefined;
  }
  return start;
}

/** The index in `now` of a hunk's first word. One word alone could be found by chance, so a neighbour must be there too. */
function findHunk(texts: Texts, { from, to }: Hunk): number {
  const { was, found } = texts;
  let [left, right] = [from - 1, to];
  while (isSpace(was[left])) left--;
  while (isSpace(was[right])) right++;
  const withLeft = (end: number): number | undefined => {
    const start = findRun(texts, left, end);
    return start === undefined ? undefined : start + from - left;
  };
  const isStanding = (i: number): boolean => i < 0 || i >= was.length || found[i] !== undefined;
  let at: number | undefined;
  // Words typed in the very gap that the agent fills may be the same words.
  if (from === to && isStanding(left) && isStanding(right)) at = withLeft(right + 1);
  else if (from < to && (left < 0 || right >= was.length)) at = findRun(texts, from, to);
  else at = withLeft(to) ?? findRun(texts, from, right + 1);
  if (at === undefined) throw new Overlap();
  return at;
}

const marksAt = (block: Node, offset: number): readonly Mark[] =>
  (offset >= 0 ? block.nodeAt(offset)?.marks : undefined) ?? Mark.none;
const without = (marks: readonly Mark[], others: readonly Mark[]): Mark[] =>
  marks.filter((mark) => !mark.isInSet(others));
const adding = (marks: readonly Mark[], added: readonly Mark[]): readonly Mark[] =>
  added.reduce((set, mark) => mark.addToSet(set), marks);

/** The stretches to delete. A mention or an image that the proposal drops stays, with one space beside it. */
function stretchesOf(words: LiveWord[], isMoved: (atom: Node) => boolean): LiveWord[][] {
  const side = isSpace(words.at(-1)) ? 1 : -1;
  const stays = new Set<LiveWord | undefined>();
  for (const [i, word] of words.entries()) {
    const node = word.block.node.nodeAt(word.from);
    if (node && isFixed(node) && !isMoved(node)) stays.add(word).add([words[i + side], words[i - side]].find(isSpace));
  }
  const stretches: LiveWord[][] = [[]];
  for (const word of words) {
    if (stays.has(word)) stretches.push([]);
    else stretches.at(-1)?.push(word);
  }
  return stretches.filter((stretch) => stretch.length > 0);
}

function changeWords(texts: Texts, hunk: Hunk, added: Fragment, isMoved: (atom: Node) => boolean): Change[] {
  const { base, was, now } = texts;
  const at = findHunk(texts, hunk);
  const place = now[at];
  if (!place) throw new Overlap();
  const { node, at: before } = place.block;
  // New words take on the marks that people have added there since.
  const back = hunk.from === hunk.to ? 1 : 0;
  const since = without(
    marksAt(node, place.from - back),
    marksAt(base, (was[hunk.from]?.from ?? base.content.size) - back),
  );
  const content = Fragment.fromArray(
    added.content.map((child) => (child.isText ? child.mark(adding(child.marks, since)) : child)),
  );
  const stretches =
    hunk.from === hunk.to
      ? [[{ from: place.from, to: place.from }]]
      : stretchesOf(now.slice(at, at + hunk.to - hunk.from), isMoved);
  return stretches.map((words, index) => ({
    kind: "text",
    from: before + 1 + (words[0]?.from ?? 0),
    to: before + 1 + (words.at(-1)?.to ?? 0),
    content: index === 0 ? content : Fragment.empty,
  }));
}

/** For words that stay, the marks that the agent put on or took off. */
function changeMarks({ base, was, now, found }: Texts, proposed: Node, staying: [number, Word][]): Change[] {
  const changes: (Change & { kind: "marks" })[] = [];
  for (const [i, wanted] of staying) {
    const start = was[i]?.from ?? 0;
    for (let n = 0; n < wanted.to - wanted.from && base.nodeAt(start)?.isText; n++) {
      const [old, next] = [marksAt(base, start + n), marksAt(proposed, wanted.from + n)];
      if (Mark.sameSet(old, next)) continue;
      const word = now[found[i] ?? -1];
      if (!word) throw new Overlap();
      const present = marksAt(word.block.node, word.from + n);
      const marks = adding(without(present, without(old, next)), without(next, old));
      if (Mark.sameSet(present, marks)) continue;
      const [from, last] = [word.block.at + 1 + word.from + n, changes.at(-1)];
      if (last?.to === from && Mark.sameSet(last.marks, marks)) last.to += 1;
      else changes.push({ kind: "marks", from, to: from + 1, marks });
    }
  }
  return changes;
}

/**
 * The changes, word by word, that carry `base` to `proposed` in a text that has moved on to `current`: one block, or
 * the pieces that it was split into. Throws `Overlap` when the same words have changed there.
 */
export function mergeText(base: Node, proposed: Node, current: Placed[], isMoved: (atom: Node) => boolean): Change[] {
  const [was, wanted, now] = [wordsOf(base), wordsOf(proposed), liveWords(current)];
  const texts = { base, was, now, found: matchWords(was, now) };
  const kept = matchWords(was, wanted);
  const hunks = hunksOf(was, kept, wanted.length);
  const staying = kept.flatMap((j, i): [number, Word][] => {
    const word = wanted[j ?? -1];
    return word && !hunks.some(({ from, to }) => from <= i && i < to) ? [[i, word]] : [];
  });
  const offset = (index: number): number => wanted[index]?.from ?? proposed.content.size;
  return [
    ...hunks.flatMap((hunk) =>
      changeWords(texts, hunk, proposed.content.cut(offset(hunk.start), offset(hunk.end)), isMoved),
    ),
    ...changeMarks(texts, proposed, staying),
  ];
}
