import type { JSONContent } from "@tiptap/core";
import type * as Y from "yjs";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { FRONT_MATTER_FENCES } from "@/lib/editor/markdown/front-matter";

// An imported file's opening heading becomes the room's title. The document remembers that, so that an export has it again.

export function markTitleAsHeading(document: Y.Doc): void {
  document.getMap("title").set("isHeading", true);
}

export function isTitleHeading(document: Y.Doc): boolean {
  return document.getMap("title").get("isHeading") === true;
}

export function withTitleHeading({ content = [] }: JSONContent, title: string): JSONContent {
  const at = FRONT_MATTER_FENCES.has(textAttribute(content[0]?.attrs, "language")) ? 1 : 0;
  const heading = { type: "heading", attrs: { level: 1 }, content: [{ type: "text", text: title }] };
  return { type: "doc", content: [...content.slice(0, at), heading, ...content.slice(at)] };
}
