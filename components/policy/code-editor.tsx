"use client";

import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Annotation, type Text } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { type ReactNode, type Ref, useEffect, useEffectEvent, useImperativeHandle, useRef } from "react";
import type { Outputs } from "@/server/api/router";
import { editorSetup } from "./editor-setup";
import type { Part } from "./use-draft";

export type Findings = Outputs["policy"]["check"][Part];
export type Problem = Findings["errors"][number];

export interface EditorHandle {
  jumpTo(problem: Problem): void;
  append(text: string): void;
}

const fromOutside = Annotation.define<true>();

/** The server counts a column in code points. */
function positionOf(doc: Text, { line, column }: Problem): number {
  const { from, text } = doc.line(Math.min(line, doc.lines));
  const before = Array.from(text).slice(0, column - 1);
  return from + before.join("").length;
}

function underline(doc: Text, problem: Problem, severity: Diagnostic["severity"]): Diagnostic {
  const from = positionOf(doc, problem);
  const [word = ""] = /^\S[\w.-]*/u.exec(doc.sliceString(from, doc.lineAt(from).to)) ?? [];
  return { from, to: from + word.length, severity, message: problem.message };
}

interface Props {
  part: Part;
  value: string;
  /** Of exactly this value. Undefined until it has been checked. */
  findings: Findings | undefined;
  onChange: (value: string) => void;
  ref: Ref<EditorHandle>;
}

export function CodeEditor({ part, value, findings, onChange, ref }: Props): ReactNode {
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const changed = useEffectEvent(onChange);
  const firstValue = useEffectEvent(() => value);

  useEffect(() => {
    const listener = EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions.some((each) => each.annotation(fromOutside))) changed(state.doc.toString());
    });
    const extensions = [editorSetup(part), listener];
    const view = new EditorView({ doc: firstValue(), extensions, parent: parent.current ?? undefined });
    editor.current = view;
    return () => view.destroy();
  }, [part]);

  useEffect(() => {
    const view = editor.current;
    if (!view || view.state.toText(value).eq(view.state.doc)) return;
    view.dispatch({
      changes: { from: 0, to: view.state.doc.length, insert: value },
      annotations: fromOutside.of(true),
    });
  }, [value]);

  useEffect(() => {
    const view = editor.current;
    if (!view || !findings) return;
    const diagnostics = [
      ...findings.errors.map((problem) => underline(view.state.doc, problem, "error")),
      ...findings.warnings.map((problem) => underline(view.state.doc, problem, "warning")),
    ];
    view.dispatch(setDiagnostics(view.state, diagnostics));
  }, [findings]);

  useImperativeHandle(ref, () => ({
    jumpTo(problem) {
      const view = editor.current;
      if (!view) return;
      const anchor = positionOf(view.state.doc, problem);
      view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
      view.focus();
    },
    append(text) {
      const view = editor.current;
      if (!view) return;
      const from = view.state.doc.toString().trimEnd().length;
      const insert = `${from > 0 ? "\n\n" : ""}${text}\n`;
      const changes = { from, to: view.state.doc.length, insert };
      view.dispatch({ changes, selection: { anchor: from + insert.length }, scrollIntoView: true });
    },
  }));

  return (
    <div
      ref={parent}
      className="card overflow-hidden outline-accent has-[.cm-focused]:outline-2 has-[.cm-focused]:-outline-offset-1"
    />
  );
}
