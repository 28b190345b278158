import { Fragment, type Node, Slice } from "@tiptap/pm/model";
import { Transform } from "@tiptap/pm/transform";

/** A stretch of text. `doc` holds just the top-level blocks that it touches. */
export interface Selection {
  doc: Node;
  from: number;
  to: number;
}

/** Drawn in to its first and last word, since Markdown keeps no space at its ends. Undefined when it holds none. */
export function trimSelection({ doc, from, to }: Selection): Selection | undefined {
  const edges: number[] = [];
  doc.nodesBetween(from, to, (node, at) => {
    if (!node.isInline || node.type.name === "hardBreak") return;
    const [start, end] = [Math.max(at, from), Math.min(at + node.nodeSize, to)];
    const text = node.text?.slice(start - at, end - at) ?? "@";
    if (start < end && text.trim()) edges.push(end - text.trimStart().length, start + text.trimEnd().length);
  });
  const [first, last] = [edges[0], edges.at(-1)];
  return first === undefined || last === undefined ? undefined : { doc, from: first, to: last };
}

/** Words within one block come as a plain paragraph, so that an agent need not repeat the heading or list around them. */
export function selectedBlocks({ doc, from, to }: Selection): readonly Node[] {
  const [$from, $to] = [doc.resolve(from), doc.resolve(to)];
  if (!$from.sameParent($to)) return doc.cut(from, to).children;
  const part = $from.parent.cut($from.parentOffset, $to.parentOffset);
  return [part.type.spec.code ? part : doc.type.schema.node("paragraph", null, part.content)];
}

/** The touched blocks with `blocks` in place of the selection, joined to the text around it as a paste would be. */
export function replaceSelection({ doc, from, to }: Selection, blocks: readonly Node[]): readonly Node[] {
  const [$from, $to] = [doc.resolve(from), doc.resolve(to)];
  const { parent } = $from;
  const [only] = blocks.length === 1 ? blocks : [];
  const transform = new Transform(doc);
  if ($from.sameParent($to) && only && (only.type.name === "paragraph" || only.type === parent.type)) {
    const code = parent.type.spec.code && only.textContent ? doc.type.schema.text(only.textContent) : undefined;
    return transform.replaceWith(from, to, code ?? only.content).doc.children;
  }
  const isWhole = (edge: "start" | "end"): boolean =>
    edge === "start" ? from === $from.depth : to === doc.content.size - $to.depth;
  const open = Slice.maxOpen(Fragment.fromArray(blocks));
  // Where the selection reaches a block's very edge, the agent's own kind of block stands.
  const slice = new Slice(open.content, isWhole("start") ? 0 : open.openStart, isWhole("end") ? 0 : open.openEnd);
  return transform.replace(isWhole("start") ? 0 : from, isWhole("end") ? doc.content.size : to, slice).doc.children;
}

/** The touched blocks with `blocks` after the selection: in its sentence or paragraph if that goes on, else below. */
export function continueSelection({ doc, to }: Selection, blocks: readonly Node[]): readonly Node[] {
  const { parent, parentOffset } = doc.resolve(to);
  const [first, ...rest] = blocks;
  const rests = parent.textBetween(parentOffset, parent.content.size, "", "@").trim() === "";
  const hasEnded =
    rests && (parent.type.name !== "paragraph" || /[.!?:。！？؟।]["'”’)»]*\s*$/.test(parent.textContent));
  if (hasEnded || first?.type.name !== "paragraph" || parent.type.spec.code) return [...doc.children, ...blocks];
  const needsSpace = !/^[\p{Po}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u.test(first.textContent);
  const words = needsSpace ? Fragment.from(doc.type.schema.text(" ")).append(first.content) : first.content;
  return [...new Transform(doc).insert(to, words).doc.children, ...rest];
}
