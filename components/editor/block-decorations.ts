import { getChangedRanges } from "@tiptap/core";
import type { Node } from "@tiptap/pm/model";
import { Plugin, type PluginKey } from "@tiptap/pm/state";
import { type Decoration, DecorationSet } from "@tiptap/pm/view";

/** Gives decorations that lie within a block of text. */
type Decorate = (block: Node, at: number) => Decoration[];

function decorateBetween(doc: Node, from: number, to: number, decorate: Decorate): Map<number, Decoration[]> {
  const blocks = new Map<number, Decoration[]>();
  doc.nodesBetween(from, to, (node, at) => {
    if (node.isTextblock) blocks.set(at, decorate(node, at));
    return !node.isTextblock;
  });
  return blocks;
}

/** Decorates again only the blocks that an edit touched, or all of them after a transaction with `key` as a meta. */
export function blockDecorations(key: PluginKey, decorate: Decorate): Plugin<DecorationSet> {
  const decorateAll = (doc: Node): DecorationSet =>
    DecorationSet.create(doc, [...decorateBetween(doc, 0, doc.content.size, decorate).values()].flat());
  const plugin: Plugin<DecorationSet> = new Plugin({
    key,
    state: {
      init: (_, { doc }) => decorateAll(doc),
      apply(tr, before) {
        const { doc } = tr;
        if (tr.getMeta(key)) return decorateAll(doc);
        if (!tr.docChanged) return before;
        let decorations = before.map(tr.mapping, doc);
        for (const { newRange } of getChangedRanges(tr)) {
          const blocks = decorateBetween(doc, newRange.from, newRange.to, decorate);
          const stale = [...blocks.keys()].flatMap((at) => decorations.find(at + 1, doc.resolve(at + 1).end()));
          decorations = decorations.remove(stale).add(doc, [...blocks.values()].flat());
        }
        return decorations;
      },
    },
    props: { decorations: (state) => plugin.getState(state) },
  });
  return plugin;
}
