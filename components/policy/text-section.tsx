"use client";

import { CircleAlert, Plus, TriangleAlert } from "lucide-react";
import { type ReactNode, useRef } from "react";
import { examples } from "@/lib/policy/examples";
import { Button } from "../ui/button";
import { Menu, MenuItem } from "../ui/menu";
import { Section } from "../ui/page";
import { CodeEditor, type EditorHandle, type Findings } from "./code-editor";
import { type Draft, type Part, PART_NAMES } from "./use-draft";

const DESCRIPTIONS: Record<Part, string> = {
  cedar: "Decides each call: allow, deny, modify, step up or defer.",
  rules: "What a run may do, given what it has read and done before.",
};

interface Props {
  part: Part;
  draft: Draft;
  /** The latest, which stay in view while newer text is checked. */
  findings: Findings | undefined;
  isChecked: boolean;
}

export function TextSection({ part, draft, findings, isChecked }: Props): ReactNode {
  const editor = useRef<EditorHandle>(null);
  const problems = [
    ...(findings?.errors ?? []).map((problem) => ({ ...problem, isError: true })),
    ...(findings?.warnings ?? []).map((problem) => ({ ...problem, isError: false })),
  ];
  return (
    <Section
      title={PART_NAMES[part]}
      description={DESCRIPTIONS[part]}
      actions={
        <Menu
          trigger={
            <Button size="sm" icon={Plus}>
              Add an example
            </Button>
          }
        >
          {examples[part].map(({ title, text }) => (
            <MenuItem key={title} onSelect={() => editor.current?.append(text)}>
              {title}
            </MenuItem>
          ))}
        </Menu>
      }
    >
      <CodeEditor
        ref={editor}
        part={part}
        value={draft.texts[part]}
        findings={isChecked ? findings : undefined}
        onChange={(text) => draft.edit({ [part]: text })}
      />
      {problems.length > 0 && (
        <ul aria-label="Problems" className="mt-2 max-h-48 overflow-y-auto">
          {problems.map((problem, at) => (
            <li key={at}>
              <button
                type="button"
                className="flex w-full gap-2 rounded-md px-2 py-1.5 text-left text-[13px] -outline-offset-2 hover:bg-hover"
                onClick={() => editor.current?.jumpTo(problem)}
              >
                {problem.isError ? (
                  <CircleAlert role="img" aria-label="Error" className="mt-px text-danger" />
                ) : (
                  <TriangleAlert role="img" aria-label="Warning" className="mt-px text-warning" />
                )}
                <span className="min-w-0 wrap-anywhere">
                  <span className="font-medium">
                    Line {problem.line}, column {problem.column}:
                  </span>{" "}
                  {problem.message}
                </span>
              </button>
            </li>
          ))}
        </ul>
      )}
    </Section>
  );
}
