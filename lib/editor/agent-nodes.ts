import { mergeAttributes, Node } from "@tiptap/core";
import { dataAttribute } from "./attributes";

/** Any editor's browser can write any value into the document, so attributes are read through this. */
export function textAttribute(attrs: Record<string, unknown> | undefined, name: string): string {
  const value = attrs?.[name];
  return typeof value === "string" ? value : "";
}

/** Every reader receives the whole document, so it holds a sealed block's id and nothing else of it (P6). */
export const SealedBlock = Node.create({
  name: "sealedBlock",
  group: "block",
  atom: true,
  addAttributes: () => dataAttribute("id", "data-sealed-block"),
  parseHTML: () => [{ tag: "div[data-sealed-block]" }],
  renderHTML: ({ HTMLAttributes }) => ["div", HTMLAttributes],
});

/** A pinned query. Its conditions hold values, so it too is stored apart, and the document holds only its id (P6). */
export const LiveBlock = Node.create({
  name: "liveBlock",
  group: "block",
  atom: true,
  addAttributes: () => dataAttribute("id", "data-live-block"),
  parseHTML: () => [{ tag: "div[data-live-block]" }],
  renderHTML: ({ HTMLAttributes }) => ["div", HTMLAttributes],
});

export const AgentMention = Node.create({
  name: "agentMention",
  group: "inline",
  inline: true,
  atom: true,
  selectable: false,
  addAttributes: () => dataAttribute("name", "data-agent-mention"),
  parseHTML: () => [{ tag: "span[data-agent-mention]" }],
  renderHTML: ({ node, HTMLAttributes }) => ["span", HTMLAttributes, `@${textAttribute(node.attrs, "name")}`],
  renderText: ({ node }) => `@${textAttribute(node.attrs, "name")}`,
});

export function replyByline(attrs: Record<string, unknown> | undefined): string {
  return `@${textAttribute(attrs, "agent")} for ${textAttribute(attrs, "personName")}`;
}

/** An answer that draws on this room alone, and so is ordinary text. */
export const AgentReply = Node.create({
  name: "agentReply",
  group: "block",
  content: "block+",
  defining: true,
  addAttributes: () => ({
    ...dataAttribute("agent", "data-agent-reply"),
    ...dataAttribute("personName", "data-person-name"),
  }),
  parseHTML: () => [{ tag: "div[data-agent-reply]" }],
  renderHTML: ({ node, HTMLAttributes }) => [
    "div",
    mergeAttributes(HTMLAttributes, { "data-byline": replyByline(node.attrs) }),
    0,
  ],
});
