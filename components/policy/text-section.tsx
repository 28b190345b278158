"use client";

import { Plus } from "lucide-react";
import type { ReactNode, RefObject } from "react";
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
  findings: Findings | undefined;
  editorRef: RefObject<EditorHandle | null>;
}

export function TextSection({ part, draft, findings, editorRef }: Props): ReactNode {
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
            <MenuItem key={title} onSelect={() => editorRef.current?.append(text)}>
              {title}
            </MenuItem>
          ))}
        </Menu>
      }
    >
      <CodeEditor
        ref={editorRef}
        part={part}
        value={draft.texts[part]}
        findings={findings}
        onChange={(text) => draft.edit({ [part]: text })}
      />
    </Section>
  );
}
