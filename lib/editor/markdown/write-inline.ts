import type { JSONContent } from "@tiptap/core";
import type { PhrasingContent } from "mdast";
import { textAttribute } from "../agent-nodes";

/** A piece of a line. Each of its marks is a string, so that two can be compared. */
interface Piece {
  node: JSONContent;
  marks: string[];
}

const PLAIN_EMAIL = /^mailto:[\w.+-]+@[a-z\d]+(?:[.-][a-z\d]+)*$/i;
const SPANS = { bold: "strong", italic: "emphasis", strike: "delete" } as const;
const isSpan = (mark: string): mark is keyof typeof SPANS => Object.hasOwn(SPANS, mark);
const isBlank = ({ node, marks }: Piece): boolean => node.text?.trim() === "" && !marks.includes("code");
const oneLine = (attrs: JSONContent["attrs"], name: string): string =>
  textAttribute(attrs, name).replace(/[\r\n]+/g, " ");

/** Spaces at either end are pieces of their own, since a mark can neither open nor close on one. */
function toPieces(node: JSONContent): Piece[] {
  const marks = (node.marks ?? [])
    .map(({ type, attrs }) =>
      type === "link" ? JSON.stringify([oneLine(attrs, "href"), oneLine(attrs, "title")]) : type,
    )
    .sort();
  const { text } = node;
  if (text === undefined || marks.includes("code")) return [{ node, marks }];
  const start = text.length - text.trimStart().length;
  const end = Math.max(text.trimEnd().length, start);
  const parts = [text.slice(0, start), text.slice(start, end), text.slice(end)];
  return parts.filter(Boolean).map((part) => ({ node: { type: "text", text: part }, marks }));
}

/** Markdown has no way to begin or end a line with a space, or to end a paragraph with a break. */
function tidy(pieces: Piece[]): Piece[] {
  const tidied: Piece[] = [];
  let gap: Piece[] = [];
  for (const piece of pieces) {
    if (isBlank(piece) || piece.node.type === "hardBreak") {
      gap.push(piece);
      continue;
    }
    const before = tidied.at(-1);
    const breaks = gap.filter(({ node }) => node.type === "hardBreak");
    for (const { node, marks } of before === undefined ? [] : breaks.length > 0 ? breaks : gap)
      tidied.push({ node, marks: marks.filter((mark) => before?.marks.includes(mark) && piece.marks.includes(mark)) });
    tidied.push(piece);
    gap = [];
  }
  return tidied;
}

function addLeaf(siblings: PhrasingContent[], { node, marks }: Piece, breakTags: boolean): void {
  const { type, attrs, text: value = "" } = node;
  const last = siblings.at(-1);
  const kind = marks.includes("code") ? "inlineCode" : "text";
  if (type === "hardBreak") siblings.push(breakTags ? { type: "html", value: "<br>" } : { type: "break" });
  else if (type === "image")
    siblings.push({ type, url: oneLine(attrs, "src"), alt: oneLine(attrs, "alt"), title: oneLine(attrs, "title") });
  else if (last?.type === kind) last.value += value;
  else siblings.push({ type: kind, value });
}

/** The mark that reaches furthest goes outside, so that each opens as seldom as it can. */
function nest(pieces: Piece[], breakTags: boolean): PhrasingContent[] {
  const nested: PhrasingContent[] = [];
  const reach = (mark: string, from: number): number => {
    let end = from;
    while (pieces[end]?.marks.includes(mark)) end += 1;
    while (isSpan(mark) && end > from && isBlank(pieces[end - 1] as Piece)) end -= 1;
    return end;
  };
  for (let index = 0, piece = pieces[0]; piece; piece = pieces[index]) {
    const opening = isBlank(piece) ? [] : piece.marks.filter((mark) => mark !== "code");
    const [widest] = opening.map((mark) => ({ mark, end: reach(mark, index) })).sort((a, b) => b.end - a.end);
    if (!widest) {
      addLeaf(nested, piece, breakTags);
      index += 1;
      continue;
    }
    const { mark, end } = widest;
    const inner = pieces.slice(index, end).map(({ node, marks }) => ({ node, marks: marks.filter((m) => m !== mark) }));
    const children = nest(inner, breakTags);
    if (isSpan(mark)) nested.push({ type: SPANS[mark], children });
    else {
      const [url, title] = JSON.parse(mark) as [string, string];
      // A link of one piece that shows its address is written as <address>, which not every email address can be.
      if (/^mailto:/i.test(url) && !PLAIN_EMAIL.test(url)) children.push({ type: "text", value: "" });
      nested.push({ type: "link", url, title, children });
    }
    index = end;
  }
  return nested;
}

/** With `breakTags` it stays on one line, as a heading and a table's cell must. */
export function writeInline(content: JSONContent[], breakTags = false): PhrasingContent[] {
  return nest(tidy(content.flatMap(toPieces)), breakTags);
}
