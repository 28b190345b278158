import type { Editor } from "@tiptap/core";
import { Plugin, PluginKey } from "@tiptap/pm/state";
import { DecorationSet } from "@tiptap/pm/view";

const key = new PluginKey<DecorationSet>("suggestions");
const ASK = "askAboutSelection";

function describe(decorations: DecorationSet | undefined): string {
  const each = decorations?.find().map(({ from, to, spec }) => `${from} ${to} ${(spec as { key?: string }).key ?? ""}`);
  return each?.sort().join() ?? "";
}

/** Most typing only moves what is drawn, and then costs no second update of the view. */
export function drawSuggestions({ view }: Editor, decorations: DecorationSet): void {
  if (describe(decorations) === describe(key.getState(view.state))) return;
  view.dispatch(view.state.tr.setMeta(key, decorations).setMeta("addToHistory", false));
}

export function askAboutSelection({ view }: Editor): void {
  view.dispatch(view.state.tr.setMeta(ASK, true));
}

/** The little that the editor needs from the start. What works out a diff, or asks an agent, loads on demand. */
export function linkEditor(editor: Editor, onAsk: () => void): () => void {
  editor.registerPlugin(
    new Plugin({
      key,
      state: {
        init: () => DecorationSet.empty,
        apply(tr, drawn) {
          if (tr.getMeta(ASK)) queueMicrotask(onAsk);
          return (tr.getMeta(key) as DecorationSet | undefined) ?? drawn.map(tr.mapping, tr.doc);
        },
      },
      props: {
        decorations: (state) => key.getState(state),
        handleKeyDown(_view, event) {
          const isPressed = event.key === "j" && (event.metaKey || event.ctrlKey) && !event.altKey;
          if (isPressed) onAsk();
          return isPressed;
        },
      },
    }),
  );
  return () => {
    if (!editor.isDestroyed) editor.unregisterPlugin(key);
  };
}
