import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { type Part, PART_NAMES } from "./use-draft";

const STRING = /^"(?:[^"\\]|\\.)*"?/;

const SYNTAX: Record<Part, { comment: string; keywords: string; hint: string }> = {
  cedar: {
    comment: "//",
    keywords: "permit forbid when unless in is has like if then else true false",
    hint: "With no policy, every call is denied.",
  },
  rules: {
    comment: "#",
    keywords:
      "source endorse declassify by rule because notify block kill if unless and or not true target lineage-includes after exits since",
    hint: "No rules yet. Start from an example.",
  },
};

/** Only for colour. The server says what is valid. */
function language(part: Part): Extension {
  const { comment } = SYNTAX[part];
  const keywords = new Set(SYNTAX[part].keywords.split(" "));
  return StreamLanguage.define({
    languageData: { commentTokens: { line: comment } },
    token(stream) {
      if (stream.match(comment)) {
        stream.skipToEnd();
        return "comment";
      }
      if (stream.match(STRING)) return "string";
      if (stream.match(/^@\w+/)) return "meta";
      if (stream.match(/^[\w-]+/)) return keywords.has(stream.current()) ? "keyword" : null;
      stream.next();
      return null;
    },
  });
}

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--color-muted)", fontStyle: "italic" },
  { tag: tags.meta, color: "var(--color-muted)" },
  { tag: tags.string, color: "var(--color-success)" },
  { tag: tags.keyword, color: "var(--color-accent)", fontWeight: "600" },
]);

const theme = EditorView.theme({
  "&": { fontSize: "13px", maxHeight: "max(12rem, 45dvh)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--font-mono)", lineHeight: "1.6" },
  ".cm-content": { minHeight: "8rem", padding: "10px 0", caretColor: "var(--color-ink)" },
  ".cm-line": { padding: "0 12px" },
  ".cm-gutters": { background: "var(--color-subtle)", color: "var(--color-muted)", border: "none" },
  ".cm-lineNumbers .cm-gutterElement": { minWidth: "36px", padding: "0 8px" },
  ".cm-placeholder": { color: "var(--color-muted)" },
  "&.cm-focused .cm-matchingBracket": { background: "var(--color-selected)" },
  ".cm-tooltip": {
    background: "var(--color-surface)",
    border: "1px solid var(--color-line-strong)",
    maxWidth: "30rem",
  },
});

/** Tab is left alone, so that the keyboard can leave the editor. */
export function editorSetup(part: Part): Extension {
  return [
    ...[lineNumbers(), history(), bracketMatching(), keymap.of([...defaultKeymap, ...historyKeymap])],
    ...[language(part), syntaxHighlighting(colours), theme, placeholder(SYNTAX[part].hint), EditorView.lineWrapping],
    EditorView.contentAttributes.of({ "aria-label": PART_NAMES[part], tabindex: "0" }),
  ];
}
