import type { Node, Schema } from "@tiptap/pm/model";
import { Decoration } from "@tiptap/pm/view";
import type { Change, Compared } from "@/lib/history/compare";
import { marksOf } from "@/lib/editor/tree";

export interface ChangedRange {
  from: number;
  to: number;
  change: Change;
  isInline: boolean;
}

interface Drawn {
  nodes: Node[];
  /** From the start of `nodes`. */
  ranges: ChangedRange[];
}

function drawElement(schema: Schema, { type, attrs, children }: Extract<Compared, { type: string }>): Drawn {
  const inner = drawCompared(schema, children);
  try {
    const node = schema.node(type, attrs, inner.nodes);
    // A placeholder has no inside, and a node that was filled in has it elsewhere.
    const fits = node.content.size === inner.nodes.reduce((size, { nodeSize }) => size + nodeSize, 0);
    if (fits) return { nodes: [node], ranges: inner.ranges.map((range) => shifted(range, 1)) };
    const whole = { from: 0, to: node.nodeSize, change: "changed", isInline: false } as const;
    return { nodes: [node], ranges: inner.ranges.length > 0 ? [whole] : [] };
  } catch {
    return { nodes: [], ranges: [] };
  }
}

const shifted = (range: ChangedRange, by: number): ChangedRange => ({
  ...range,
  from: range.from + by,
  to: range.to + by,
});

/** `schema` must tolerate what it does not know. */
export function drawCompared(schema: Schema, compared: Compared[]): Drawn {
  const drawn: Drawn = { nodes: [], ranges: [] };
  let at = 0;
  for (const item of compared) {
    const marks = "text" in item ? marksOf(item.formats).map(({ type, attrs }) => schema.mark(type, attrs)) : [];
    const { nodes, ranges } =
      "text" in item ? { nodes: [schema.text(item.text, marks)], ranges: [] } : drawElement(schema, item);
    const [node] = nodes;
    if (!node) continue;
    if (item.change)
      drawn.ranges.push({ from: at, to: at + node.nodeSize, change: item.change, isInline: node.isInline });
    for (const range of ranges) drawn.ranges.push(shifted(range, at));
    drawn.nodes.push(node);
    at += node.nodeSize;
  }
  return drawn;
}

const tags: Record<Change, string> = { added: "ins", removed: "del", changed: "span" };
const titles: Record<Change, string> = { added: "Added", removed: "Removed", changed: "Formatting or setting changed" };

export function decorationOf({ from, to, change, isInline }: ChangedRange): Decoration {
  const attrs = { "data-change": change, title: titles[change] };
  return isInline
    ? Decoration.inline(from, to, { ...attrs, nodeName: tags[change] })
    : Decoration.node(from, to, attrs);
}

/** Where each run of neighbouring changes begins. */
export function changeStarts(ranges: ChangedRange[]): number[] {
  let end = -1;
  return ranges.flatMap(({ from, to }) => {
    const begins = from > end;
    end = Math.max(end, to);
    return begins ? [from] : [];
  });
}
