import * as Y from "yjs";
import { roomSchema } from "@/lib/editor/parse-markdown";
import { CarrelError } from "@/lib/errors";
import { type Selection, trimSelection } from "@/lib/suggestions/selection";
import { findPosition, spanOf } from "@/lib/suggestions/span";
import type { Span } from "@/lib/suggestions/suggestion";
import { readBlocks } from "@/lib/suggestions/y-blocks";

const total = (nodes: unknown[]): number => nodes.reduce((sum: number, node) => sum + sizeOf(node), 0);

function sizeOf(node: unknown): number {
  if (node instanceof Y.XmlText) return node.length;
  if (!(node instanceof Y.XmlElement) || roomSchema.nodes[node.nodeName]?.isLeaf) return 1;
  return total(node.toArray()) + 2;
}

/** A Yjs position as the editor counts. Undefined inside a block that has been deleted. */
function offsetOf(body: Y.XmlFragment, encoded: string): number | undefined {
  const position = findPosition(body, encoded);
  if (!position) return undefined;
  const { index } = position;
  let type: unknown = position.type;
  let offset = type instanceof Y.XmlFragment ? total(type.toArray().slice(0, index)) : index;
  while (type !== body) {
    if (!(type instanceof Y.XmlText || type instanceof Y.XmlElement) || !(type.parent instanceof Y.XmlFragment))
      return undefined;
    const siblings = type.parent.toArray();
    if (!siblings.includes(type)) return undefined;
    offset += total(siblings.slice(0, siblings.indexOf(type))) + (type instanceof Y.XmlText ? 0 : 1);
    type = type.parent;
  }
  return offset;
}

/** The indexes of the top-level blocks between two offsets, and the offset at which the first one starts. */
function blocksBetween(body: Y.XmlFragment, from: number, to: number): { first: number; end: number; start: number } {
  let at = 0;
  const ends = body.toArray().map((block) => (at += sizeOf(block)));
  const first = ends.findIndex((end) => end > from);
  return { first, end: ends.findIndex((end) => end >= to) + 1, start: ends[first - 1] ?? 0 };
}

function selectionAt(body: Y.XmlFragment, from: number, to: number): Selection & { span: Span; start: number } {
  const { first, end, start } = blocksBetween(body, from, to);
  const blocks = readBlocks(roomSchema, body, first, end);
  if (!blocks) throw new CarrelError("invalid_input", "The selection holds something that this version cannot read.");
  const doc = roomSchema.topNodeType.create(null, blocks);
  return { doc, from: from - start, to: to - start, span: spanOf(body, first, end), start };
}

/** The text between two encoded Yjs positions, and the span of the blocks that it is in. */
export function readSelection(body: Y.XmlFragment, anchor: string, head: string): Selection & { span: Span } {
  const [one, other] = [offsetOf(body, anchor), offsetOf(body, head)];
  if (one === undefined || other === undefined)
    throw new CarrelError("conflict", "The selected text is no longer there. Select it again.");
  const rough = one !== other && selectionAt(body, Math.min(one, other), Math.max(one, other));
  const words = rough && trimSelection(rough);
  if (!words) throw new CarrelError("invalid_input", "The selection holds no text. Select some words.");
  return selectionAt(body, rough.start + words.from, rough.start + words.to);
}
