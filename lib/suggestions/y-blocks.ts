import { Fragment, type Mark, type Node, type Schema } from "@tiptap/pm/model";
import { prosemirrorToYXmlFragment, yXmlFragmentToProsemirrorJSON } from "@tiptap/y-tiptap";
import * as Y from "yjs";
import { type Change, lastFirst } from "./change";

/** Undefined for a block that the schema does not allow. Unlike the editor's own reader, this never deletes one. */
export function readBlock(schema: Schema, element: unknown): Node | undefined {
  if (!(element instanceof Y.XmlElement)) return undefined;
  try {
    const content = (yXmlFragmentToProsemirrorJSON(element).content as unknown[]).flat();
    const node = schema.nodeFromJSON({ type: element.nodeName, attrs: element.getAttributes(), content });
    node.check();
    return node;
  } catch {
    return undefined;
  }
}

export function readBlocks(schema: Schema, body: Y.XmlFragment, from: number, to: number): Node[] | undefined {
  const blocks = from < to ? body.slice(from, to).map((element) => readBlock(schema, element)) : [];
  return blocks.every((block) => block !== undefined) ? blocks : undefined;
}

export function insertElements(parent: Y.XmlFragment, index: number, nodes: readonly Node[]): void {
  for (const [offset, node] of nodes.entries()) {
    const element = new Y.XmlElement(node.type.name);
    parent.insert(index + offset, [element]);
    prosemirrorToYXmlFragment(node, element);
  }
}

const formatOf = (marks: readonly Mark[]): Record<string, unknown> =>
  Object.fromEntries(marks.map(({ type, attrs }) => [type.name, attrs]));

/** A textblock's children, which are texts and inline nodes, each with the offsets that it covers. */
function partsOf(block: Y.XmlFragment): { text: Y.XmlText | undefined; index: number; from: number; to: number }[] {
  let to = 0;
  return block.toArray().map((child, index) => {
    const [text, from] = [child instanceof Y.XmlText ? child : undefined, to];
    to += text?.length ?? 1;
    return { text, index, from, to };
  });
}

function deleteInline(block: Y.XmlFragment, from: number, to: number): void {
  for (const part of partsOf(block).reverse()) {
    const [start, end] = [Math.max(from, part.from), Math.min(to, part.to)];
    if (start >= end) continue;
    if (part.text) part.text.delete(start - part.from, end - start);
    else block.delete(part.index);
  }
}

/** The index of the child at that offset. A text that runs across it is cut in two, since Yjs cannot nest a node in one. */
function cutAt(block: Y.XmlFragment, offset: number): number {
  const part = partsOf(block).find(({ to }) => to > offset);
  if (!part?.text || part.from === offset) return part?.index ?? block.length;
  const tail = new Y.XmlText();
  block.insert(part.index + 1, [tail]);
  tail.applyDelta(part.text.toDelta() as unknown[]);
  tail.delete(0, offset - part.from);
  part.text.delete(offset - part.from, part.to - offset);
  return part.index + 1;
}

function insertInline(block: Y.XmlFragment, at: number, content: Fragment): void {
  content.forEach((node, shift) => {
    const offset = at + shift;
    if (!node.isText) return insertElements(block, cutAt(block, offset), [node]);
    const part = partsOf(block).find(({ text, from, to }) => text && from <= offset && offset <= to);
    const text = part?.text ?? new Y.XmlText();
    if (!part) block.insert(cutAt(block, offset), [text]);
    text.insert(part ? offset - part.from : 0, node.textContent, formatOf(node.marks));
  });
}

/** New words go in among the old before those are deleted, so a comment on just the old words holds the new ones. */
function replaceInline(block: Y.XmlFragment, from: number, to: number, content: Fragment, old: string): void {
  const split = Math.min(to, from + ((old.codePointAt(0) ?? 0) > 0xffff ? 2 : 1));
  insertInline(block, split, content);
  deleteInline(block, split + content.size, to + content.size);
  deleteInline(block, from, split);
}

function formatInline(block: Y.XmlFragment, from: number, to: number, format: Record<string, unknown>): void {
  for (const part of partsOf(block)) {
    const [start, end] = [Math.max(from, part.from), Math.min(to, part.to)];
    if (start < end) part.text?.format(start - part.from, end - start, format);
  }
}

/**
 * Makes changes in the Yjs text itself, to the blocks that start at index `first`. Every other character keeps its
 * identity, and with it the comments, carets and unsent typing that refer to it.
 */
export function applyChanges(
  schema: Schema,
  body: Y.XmlFragment,
  first: number,
  blocks: Node[],
  changes: Change[],
): void {
  const doc = schema.topNodeType.create(null, Fragment.fromArray(blocks));
  const unmarked = Object.fromEntries(Object.keys(schema.marks).map((name) => [name, null]));
  for (const change of lastFirst(changes)) {
    const $from = doc.resolve(change.from);
    const indexAt = (depth: number): number => $from.index(depth) + (depth === 0 ? first : 0);
    let parent = body;
    for (let depth = 0; depth < $from.depth; depth++) parent = parent.get(indexAt(depth)) as Y.XmlElement;
    const [index, from, to] = [indexAt($from.depth), $from.parentOffset, change.to - $from.start()];
    switch (change.kind) {
      case "text":
        replaceInline(parent, from, to, change.content, doc.textBetween(change.from, change.to, "", " "));
        break;
      case "marks":
        formatInline(parent, from, to, { ...unmarked, ...formatOf(change.marks) });
        break;
      case "blocks":
        if (to > from) parent.delete(index);
        insertElements(parent, index, change.content.content);
        break;
      case "attrs":
        for (const [name, value] of Object.entries(change.attrs)) {
          const element = parent.get(index) as Y.XmlElement;
          if (value === null) element.removeAttribute(name);
          else element.setAttribute(name, value as string);
        }
    }
  }
}
