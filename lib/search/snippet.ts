import { fold } from "./fold";

const BEFORE = 40;
const LENGTH = 180;

export interface Snippet {
  snippet: string;
  /** The start and end of each match in it. */
  marks: [number, number][];
}

const graphemes = new Intl.Segmenter();

/** Folding changes lengths, so this finds by halving where in the text a place in its folded form lies. */
function unfoldedOffset(text: string, foldedOffset: number): number {
  let [low, high] = [0, text.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (fold(text.slice(0, middle)).length < foldedOffset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Where the terms occur in a short text, in order, on whole characters. */
export function findMarks(text: string, terms: readonly string[]): [number, number][] {
  const pieces = [...graphemes.segment(text)].map(({ segment, index }) => ({
    folded: fold(segment),
    index,
    end: index + segment.length,
  }));
  const owners = pieces.flatMap((piece) => Array.from({ length: piece.folded.length }, () => piece));
  const folded = pieces.map((piece) => piece.folded).join("");
  const marks: [number, number][] = [];
  for (let at = 0; at < folded.length; at++) {
    const length = Math.max(0, ...terms.filter((term) => folded.startsWith(term, at)).map((term) => term.length));
    const [first, last] = [owners[at], owners[at + length - 1]];
    if (length === 0 || !first || !last) continue;
    const previous = marks.at(-1);
    if (previous && first.index <= previous[1]) previous[1] = Math.max(previous[1], last.end);
    else marks.push([first.index, last.end]);
  }
  return marks;
}

/** The part of the text around the first line that has the most of the terms. */
export function snippetOf(text: string, terms: readonly string[]): Snippet {
  const folded = fold(text).split("\n");
  const counts = folded.map((line) => terms.filter((term) => line.includes(term)).length);
  const best = counts.reduce((most, count, at) => (count > (counts[most] ?? 0) ? at : most), 0);
  const line = text.split("\n")[best] ?? "";
  const found = terms.map((term) => folded[best]?.indexOf(term) ?? -1).filter((at) => at >= 0);
  const start = Math.max(0, unfoldedOffset(line, found.length > 0 ? Math.min(...found) : 0) - BEFORE);
  const cut = line.slice(start, start + LENGTH).replace(/\p{Surrogate}/gu, "");
  const snippet = `${start > 0 ? "…" : ""}${cut.trim()}${start + LENGTH < line.length ? "…" : ""}`;
  return { snippet, marks: findMarks(snippet, terms) };
}
