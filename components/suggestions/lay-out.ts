import type { Node } from "@tiptap/pm/model";
import type * as Y from "yjs";
import { type Merge, mergeEdit } from "@/lib/suggestions/merge";
import { findSpan } from "@/lib/suggestions/span";
import type { SuggestionView } from "@/lib/suggestions/suggestion";

/** A suggestion against the text as it is now. */
export interface Laid {
  view: SuggestionView;
  /** Its span, as positions and as blocks. */
  from: number;
  to: number;
  blocks: Node[];
  /** For an edit. */
  merge: Merge | undefined;
}

/** In reading order. A diff from `earlier` is kept while its blocks are the same, so typing elsewhere costs none. */
export function layOut(doc: Node, body: Y.XmlFragment, views: SuggestionView[], earlier: Laid[]): Laid[] {
  const starts = [0];
  doc.forEach((block, at) => starts.push(at + block.nodeSize));
  const laid = views.map((view): Laid => {
    const { from, to } = findSpan(body, view.span);
    const blocks = doc.children.slice(from, to);
    const known = earlier.find((each) => each.view === view);
    const isSame = known?.blocks.length === blocks.length && known.blocks.every((node, i) => blocks[i]?.eq(node));
    const merge = view.kind !== "edit" ? undefined : isSame ? known.merge : mergeEdit(doc.type.schema, view, blocks);
    return { view, from: starts[from] ?? doc.content.size, to: starts[to] ?? doc.content.size, blocks, merge };
  });
  return laid.sort((a, b) => a.to - b.to);
}
