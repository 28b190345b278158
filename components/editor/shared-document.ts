import { type AnyExtension, type Editor, Extension } from "@tiptap/core";
import { Collaboration } from "@tiptap/extension-collaboration";
import { Plugin } from "@tiptap/pm/state";
import type { EditorView } from "@tiptap/pm/view";
import { ySyncPluginKey } from "@tiptap/y-tiptap";
import type { Doc } from "yjs";
import { BODY_FIELD } from "@/lib/editor/schema";

const filled = new WeakSet<EditorView>();

function fillOnce(view: EditorView): Record<string, never> {
  if (filled.has(view)) return {};
  filled.add(view);
  ySyncPluginKey.getState(view.state)?.binding._forceRerender();
  return {};
}

/** The browser has an undo of its own, which knows nothing of colleagues. It must not run, even when ours has no step left. */
function ownUndo(editor: Editor): Plugin {
  const step = (event: Event, isRedo: boolean): true => {
    event.preventDefault();
    if (isRedo) editor.commands.redo();
    else editor.commands.undo();
    return true;
  };
  return new Plugin({
    props: {
      handleKeyDown: (_, event) =>
        (event.ctrlKey || event.metaKey) && !event.altKey && /^z$/i.test(event.key) && step(event, event.shiftKey),
      handleDOMEvents: {
        beforeinput: (_, event) =>
          event.inputType.startsWith("history") && step(event, event.inputType === "historyRedo"),
      },
    },
  });
}

/**
 * Binds the editor to the room's Yjs document. Left alone, the binding reads the whole document again whenever a plugin
 * is registered, as a toolbar does when it mounts. Given a mapping it never does, so its first reading is asked for here.
 */
export function sharedDocument(document: Doc): AnyExtension[] {
  return [
    Collaboration.configure({ document, field: BODY_FIELD, ySyncOptions: { mapping: new Map() } }),
    Extension.create({
      name: "fillOnce",
      priority: 999,
      addProseMirrorPlugins: () => [new Plugin({ view: fillOnce })],
    }),
    Extension.create({
      name: "ownUndo",
      priority: 1001,
      addProseMirrorPlugins() {
        return [ownUndo(this.editor)];
      },
    }),
  ];
}
