import { type Editor, Extension } from "@tiptap/core";
import type { Node } from "@tiptap/pm/model";
import { PluginKey } from "@tiptap/pm/state";
import { Decoration } from "@tiptap/pm/view";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { blockDecorations } from "../block-decorations";
import type { Highlighter } from "./highlighter";

/** A block is highlighted again at each keystroke in it. */
const MAX_CHARACTERS = 20_000;
const key = new PluginKey("highlightCode");

function highlighting(editor: Editor): (block: Node, at: number) => Decoration[] {
  const highlighters = new Map<string, Highlighter | undefined>();

  async function load(language: string): Promise<void> {
    highlighters.set(language, undefined);
    // After the document is drawn.
    await new Promise((resolve) => setTimeout(resolve));
    const highlighter = await (await import("./highlighter")).loadHighlighter(language);
    highlighters.set(language, highlighter);
    if (highlighter && !editor.isDestroyed) editor.view.dispatch(editor.state.tr.setMeta(key, true));
  }

  const known = new WeakMap<Node, ReturnType<Highlighter>>();
  return (block, at) => {
    const language = block.type.spec.code ? textAttribute(block.attrs, "language") : "";
    if (!language || block.content.size > MAX_CHARACTERS) return [];
    // The code stays plain while its grammar cannot be fetched.
    if (!highlighters.has(language)) load(language).catch(() => undefined);
    const tokens = known.get(block) ?? highlighters.get(language)?.(block.textContent);
    if (!tokens) return [];
    known.set(block, tokens);
    return tokens.map(({ from, to, className }) => Decoration.inline(at + 1 + from, at + 1 + to, { class: className }));
  };
}

/** The highlighter, and each language's grammar, load when a block first names that language. */
export const HighlightCode = Extension.create({
  name: "highlightCode",
  addProseMirrorPlugins() {
    return [blockDecorations(key, highlighting(this.editor))];
  },
});
