import { Extension } from "@tiptap/core";
import { type Node, Slice } from "@tiptap/pm/model";
import { Plugin } from "@tiptap/pm/state";
import type { EditorView } from "@tiptap/pm/view";
import { looksLikeMarkdown } from "./looks-like-markdown";

const MAX_CHARACTERS = 500_000;

let parse: ((markdown: string) => Node) | undefined;

async function loadParser(): Promise<void> {
  // Without the parser, as when offline, a paste is plain text.
  parse ??= (await import("@/lib/editor/parse-markdown").catch(() => undefined))?.parseMarkdown;
}

/** A first or last paragraph joins the text around the caret. Other blocks stay whole. */
function readSlice(view: EditorView, markdown: string): Slice | undefined {
  try {
    if (!parse) return undefined;
    // The parser has a schema of its own, whose nodes this editor would not know.
    const { content } = view.state.schema.nodeFromJSON(parse(markdown).toJSON());
    const depth = (edge: Node | null): number => (edge?.type.name === "paragraph" ? 1 : 0);
    let slice = new Slice(content, depth(content.firstChild), depth(content.lastChild));
    view.someProp("transformPasted", (transform) => void (slice = transform(slice, view, false)));
    return slice;
  } catch {
    // Markdown that nests without end.
    return undefined;
  }
}

function paste(view: EditorView, markdown: string, asText: Slice): void {
  if (view.isDestroyed) return;
  const tr = view.state.tr.replaceSelection(readSlice(view, markdown) ?? asText);
  view.dispatch(tr.scrollIntoView().setMeta("paste", true).setMeta("uiEvent", "paste"));
}

function pastePlugin(): Plugin {
  let wantsPlain = false;
  return new Plugin({
    props: {
      // Says whether Shift was held, which the paste event does not.
      transformPastedText(text, plain) {
        wantsPlain = plain;
        return text;
      },
      handlePaste(view, { clipboardData: data }, slice) {
        const isPlain = wantsPlain;
        wantsPlain = false;
        const text = data?.getData("text/plain") ?? "";
        const isSource = !data?.getData("text/html") || data.getData("vscode-editor-data").includes('"markdown"');
        if (isPlain || !isSource || text.length > MAX_CHARACTERS || !looksLikeMarkdown(text)) return false;
        if (parse) paste(view, text, slice);
        else void loadParser().then(() => paste(view, text, slice));
        return true;
      },
    },
  });
}

/** Pasted text that looks like Markdown is read as Markdown. */
export const PasteMarkdown = Extension.create({
  name: "pasteMarkdown",
  priority: 1010,
  onFocus: () => void loadParser(),
  addProseMirrorPlugins: () => [pastePlugin()],
});
