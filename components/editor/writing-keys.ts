import { type Editor, Extension, InputRule } from "@tiptap/core";
import { Plugin } from "@tiptap/pm/state";
import { CALLOUT_KINDS, calloutKind } from "@/lib/editor/callout";
import { moveBlock } from "./move-block";
import { followLink, openLink } from "./open-link";

function move(editor: Editor, direction: "up" | "down"): true {
  moveBlock(direction)(editor.state, editor.view.dispatch);
  // At the top or the bottom too, where the browser would select text instead.
  return true;
}

/** Tab moves between cells and indents lists, so the toolbars need a key of their own. */
function focusToolbar(): boolean {
  const controls = document.querySelectorAll<HTMLElement>("[data-editor-tools] :is(a, button:enabled, select, input)");
  const control = Array.from(controls).find((each) => each.checkVisibility({ visibilityProperty: true }));
  control?.focus();
  return control !== undefined;
}

const calloutRule = new InputRule({
  find: new RegExp(`^\\[!(${CALLOUT_KINDS.join("|")})\\]\\s$`, "i"),
  handler({ state, range, match, chain }) {
    const $from = state.doc.resolve(range.from);
    const around = $from.node(-1);
    const attrs = { kind: calloutKind(match[1]) };
    if (around.type.name === "blockquote" && $from.index(-1) === 0) {
      state.tr.delete(range.from, range.to).setNodeMarkup($from.before(-1), state.schema.nodes.callout, attrs);
    } else chain().deleteRange(range).wrapIn("callout", attrs).run();
  },
});

export const WritingKeys = Extension.create({
  name: "writingKeys",
  addKeyboardShortcuts: () => ({
    "Mod-Shift-ArrowUp": ({ editor }) => move(editor, "up"),
    "Mod-Shift-ArrowDown": ({ editor }) => move(editor, "down"),
    "Alt-Enter": ({ editor }) => openLink(editor, editor.getAttributes("link").href),
    "Alt-F10": focusToolbar,
  }),
  addInputRules: () => [calloutRule],
  addProseMirrorPlugins() {
    return [new Plugin({ props: { handleDOMEvents: { click: (_, event) => followLink(this.editor, event) } } })];
  },
});
