import type { JSONContent } from "@tiptap/core";
import type { Node } from "@tiptap/pm/model";
import { plainText, roomSchema } from "@/lib/editor/parse-markdown";
import { adoptBlocks } from "@/lib/suggestions/agent-text";
import { readMarkdown } from "../rooms/read-markdown";

const BUDGET_MS = 3000;

export type TextReader = (markdown: string, original: readonly Node[]) => readonly Node[];

/** Reads what an agent wrote in place of `original`. All that one reader reads shares one deadline, and past it stays plain. */
export function agentTextReader(): TextReader {
  const deadline = Date.now() + BUDGET_MS;
  return (markdown, original) => {
    if (markdown.trim() === "") return [];
    const parsed = readMarkdown(markdown, Math.max(deadline - Date.now(), 1));
    return adoptBlocks(parsed ?? roomSchema.node("doc", null, plainText(markdown)), original);
  };
}

export function toJSON(blocks: readonly Node[]): JSONContent[] {
  return blocks.map((block) => block.toJSON() as JSONContent);
}
