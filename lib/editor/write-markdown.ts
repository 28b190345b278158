import { type JSONContent, Node } from "@tiptap/core";
import { replyByline, textAttribute } from "./agent-nodes";
import { isAllowedLink } from "./links";
import { markdownManager } from "./markdown-manager";

const Verbatim = Node.create({ name: "verbatim", renderMarkdown: ({ attrs }) => textAttribute(attrs, "markdown") });
const manager = markdownManager([Verbatim]);

const verbatim = (markdown: string): JSONContent => ({ type: "verbatim", attrs: { markdown } });

/** The serialiser escapes inline syntax only, so a line that starts with "# " or "1. " would come back as a block. */
function escapeLineStart(node: JSONContent): JSONContent[] {
  const text = node.text ?? "";
  const at = /^\d+(?=[.)](\s|$))|^(?=(#+|\+|-+|=+)(\s|$))/.exec(text)?.[0].length;
  if (at === undefined || node.marks?.length) return [node];
  return [verbatim(`${text.slice(0, at)}\\`), { type: "text", text: text.slice(at) }];
}

function prepare(node: JSONContent, renderBlock: (blockId: string) => string): JSONContent {
  if (node.type === "sealedBlock" || node.type === "liveBlock")
    return verbatim(renderBlock(textAttribute(node.attrs, "id")));
  if (node.type === "agentMention" || node.type === "personMention")
    return { type: "text", text: `@${textAttribute(node.attrs, "name")}` };
  const marks = node.marks?.filter(({ type, attrs }) => type !== "link" || isAllowedLink(attrs?.href));
  const content = node.content?.map((child) => prepare(child, renderBlock));
  if (node.type === "agentReply") {
    const byline = { type: "text", text: replyByline(node.attrs), marks: [{ type: "bold" }] };
    return { type: "blockquote", content: [{ type: "paragraph", content: [byline] }, ...(content ?? [])] };
  }
  if (node.type !== "paragraph" || !content) return { ...node, marks, content };
  const startsLine = (index: number): boolean => index === 0 || content[index - 1]?.type === "hardBreak";
  return { ...node, content: content.flatMap((child, index) => (startsLine(index) ? escapeLineStart(child) : child)) };
}

/** `renderBlock` gives the Markdown that stands for a sealed block or a live one. */
export function writeMarkdown(document: JSONContent, renderBlock: (blockId: string) => string): string {
  const written = document.content?.filter(({ type, content }) => type !== "paragraph" || content?.length);
  return manager.serialize(prepare({ type: "doc", content: written ?? [] }, renderBlock)).trim();
}
