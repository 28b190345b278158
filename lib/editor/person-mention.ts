import { Node } from "@tiptap/core";
import { textAttribute } from "./agent-nodes";
import { dataAttribute } from "./attributes";

/** `id` is the person's, and `name` is what they were called when they were mentioned. */
export const PersonMention = Node.create({
  name: "personMention",
  group: "inline",
  inline: true,
  atom: true,
  selectable: false,
  addAttributes: () => ({ ...dataAttribute("id", "data-person-mention"), ...dataAttribute("name", "data-name") }),
  parseHTML: () => [{ tag: "span[data-person-mention]" }],
  renderHTML: ({ node, HTMLAttributes }) => ["span", HTMLAttributes, `@${textAttribute(node.attrs, "name")}`],
  renderText: ({ node }) => `@${textAttribute(node.attrs, "name")}`,
});
