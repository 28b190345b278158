import type { JSONContent } from "@tiptap/core";
import * as Y from "yjs";

// A document as plain data, with one node for each of Yjs's. It knows no schema, so it drops nothing for want of one.

export type Formats = Record<string, unknown>;

export interface TextRun {
  text: string;
  formats: Formats;
}

export interface TreeText {
  runs: TextRun[];
}

export interface TreeElement {
  type: string;
  attrs: Record<string, unknown>;
  children: Tree[];
}

export type Tree = TreeElement | TreeText;

export const isText = (tree: Tree): tree is TreeText => "runs" in tree;

/** Stands for whatever is neither text nor an element, and keeps the offsets of what follows it. */
const OBJECT = "\uFFFC";

/** Two browsers can hold the same attributes in different orders. */
function sorted(record: object = {}): Record<string, unknown> {
  return Object.fromEntries(Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1)));
}

function readNode(node: unknown): Tree {
  if (node instanceof Y.XmlElement) {
    return { type: node.nodeName, attrs: sorted(node.getAttributes()), children: readTree(node) };
  }
  if (!(node instanceof Y.XmlText)) return { type: OBJECT, attrs: {}, children: [] };
  const runs: TextRun[] = [];
  for (const { insert, attributes } of node.toDelta() as { insert: unknown; attributes?: Formats }[]) {
    const run = { text: typeof insert === "string" ? insert : OBJECT, formats: sorted(attributes) };
    const last = runs.at(-1);
    if (last && sameData(last.formats, run.formats)) last.text += run.text;
    else runs.push(run);
  }
  return { runs };
}

export function readTree(parent: Y.XmlFragment): Tree[] {
  return parent.toArray().map(readNode);
}

export function buildNode(tree: Tree): Y.XmlElement | Y.XmlText {
  if (isText(tree)) {
    const text = new Y.XmlText();
    text.applyDelta(tree.runs.map(({ text: insert, formats }) => ({ insert, attributes: { ...formats } })));
    return text;
  }
  const element = new Y.XmlElement(tree.type);
  for (const [name, value] of Object.entries(tree.attrs)) element.setAttribute(name, value as string);
  element.insert(0, tree.children.map(buildNode));
  return element;
}

export function sameData(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

export function textOf(tree: Tree): string {
  return isText(tree) ? tree.runs.map(({ text }) => text).join("") : tree.children.map(textOf).join(" ");
}

/** Marks that may overlap are stored under their name and a hash. */
export function marksOf(formats: Formats): { type: string; attrs: Record<string, unknown> }[] {
  return Object.entries(formats).map(([key, value]) => ({
    type: key.replace(/--[\w+/=]{8}$/, ""),
    attrs: typeof value === "object" ? { ...value } : {},
  }));
}

export function toJson(trees: Tree[]): JSONContent[] {
  return trees.flatMap((tree): JSONContent[] =>
    isText(tree)
      ? tree.runs.map(({ text, formats }) => ({ type: "text", text, marks: marksOf(formats) }))
      : [{ type: tree.type, attrs: tree.attrs, content: tree.children.length > 0 ? toJson(tree.children) : undefined }],
  );
}

export function fromJson(nodes: JSONContent[] = []): Tree[] {
  const trees: Tree[] = [];
  for (const { type = "", text, marks = [], attrs = {}, content } of nodes) {
    const last = trees.at(-1);
    if (text === undefined) {
      const given = Object.entries(attrs).filter(([, value]) => value !== null);
      trees.push({ type, attrs: sorted(Object.fromEntries(given)), children: fromJson(content) });
      continue;
    }
    const run = { text, formats: sorted(Object.fromEntries(marks.map((mark) => [mark.type, mark.attrs ?? {}]))) };
    if (last && isText(last)) last.runs.push(run);
    else trees.push({ runs: [run] });
  }
  return trees;
}
