import { Extension } from "@tiptap/core";
import { type EditorState, Plugin, PluginKey, type Transaction } from "@tiptap/pm/state";
import { DecorationSet } from "@tiptap/pm/view";

export type Painter = (transaction: Transaction, painted: DecorationSet, state: EditorState) => DecorationSet;

interface Highlights {
  paint: Painter | undefined;
  painted: DecorationSet;
}

/** A transaction with a `Painter` under this key installs it. */
export const highlightsKey = new PluginKey<Highlights>("commentHighlights");

/**
 * A socket for code that loads later. Adding a plugin to a live editor would redraw the whole document, and close
 * whatever menu is open in it.
 */
export const CommentHighlights = Extension.create({
  name: "commentHighlights",
  addProseMirrorPlugins: () => [
    new Plugin<Highlights>({
      key: highlightsKey,
      state: {
        init: () => ({ paint: undefined, painted: DecorationSet.empty }),
        apply(transaction, previous, _, state) {
          const paint = (transaction.getMeta(highlightsKey) as Painter | undefined) ?? previous.paint;
          return paint ? { paint, painted: paint(transaction, previous.painted, state) } : previous;
        },
      },
      props: {
        decorations: (state) => highlightsKey.getState(state)?.painted,
        // A read-only document takes the focus too, so that its selection gets a toolbar.
        attributes: { tabindex: "0" },
      },
    }),
  ],
});
