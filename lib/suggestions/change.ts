import { type Attrs, Fragment, type Mark, type Node, type Schema, Slice } from "@tiptap/pm/model";
import { ReplaceStep, Transform } from "@tiptap/pm/transform";

/** One small change. Its positions count from the start of the span, and no two changes overlap. */
export type Change = { from: number; to: number } & (
  | { kind: "text" | "blocks"; content: Fragment }
  | { kind: "marks"; marks: readonly Mark[] }
  | { kind: "attrs"; attrs: Attrs }
);

/** A block, and the position before it. */
export interface Placed {
  node: Node;
  at: number;
}

/** The edit and what people typed meanwhile overlap. */
export class Overlap extends Error {}

/** What Markdown cannot write: a sealed or live block, a mention, an image, an attachment. No agent adds or removes one. */
export function isFixed(node: Node): boolean {
  return node.isAtom && !["text", "hardBreak", "horizontalRule"].includes(node.type.name);
}

export function fixedIn(blocks: readonly Node[]): Node[] {
  return blocks.flatMap((node) => (isFixed(node) ? node : fixedIn(node.children)));
}

/** The order to apply changes in, so that each one's positions still hold when its turn comes. */
export function lastFirst(changes: Change[]): Change[] {
  return changes.toReversed().sort((a, b) => b.from - a.from || b.to - a.to);
}

/** What stands in place of `old` once the change is made. */
export function contentOf(change: Exclude<Change, { kind: "attrs" }>, old: string, schema: Schema): Fragment {
  return change.kind === "marks" ? Fragment.from(schema.text(old, change.marks)) : change.content;
}

/** Throws when the result would break the schema. */
export function withChanges(doc: Node, changes: Change[]): Node {
  const transform = new Transform(doc);
  for (const change of lastFirst(changes)) {
    const { from, to } = change;
    if (change.kind === "attrs") transform.setNodeMarkup(from, null, { ...doc.nodeAt(from)?.attrs, ...change.attrs });
    else {
      const content = contentOf(change, doc.textBetween(from, to), doc.type.schema);
      transform.step(new ReplaceStep(from, to, new Slice(content, 0, 0)));
    }
  }
  transform.doc.check();
  return transform.doc;
}
