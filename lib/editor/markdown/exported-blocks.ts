import type { JSONContent } from "@tiptap/core";
import { replyByline, textAttribute } from "../agent-nodes";
import { fileIdOf } from "../file-address";
import { isAllowedImage, isAllowedLink } from "../links";
import { parseMarkdown, plainText } from "../parse-markdown";

/** Gives the Markdown that stands for a sealed block or a live one. */
export type RenderBlock = (blockId: string) => string;

const INLINE = new Set(["text", "hardBreak", "image", "agentMention", "personMention"]);
const MARKS = new Set(["link", "bold", "italic", "strike", "code"]);
const CONTAINERS = new Set(["blockquote", "callout", "listItem", "taskItem", "tableCell", "tableHeader"]);
/** What each may hold. Anything else in it is put into one of the first kind. */
const PARTS: Record<string, string[] | undefined> = Object.assign(Object.create(null) as object, {
  bulletList: ["listItem"],
  orderedList: ["listItem"],
  taskList: ["taskItem"],
  table: ["tableRow"],
  tableRow: ["tableCell", "tableHeader"],
});
const PART_TYPES = new Set(Object.values(PARTS).flat());

const text = (words: string, marks: JSONContent["marks"] = []): JSONContent[] =>
  words ? [{ type: "text", text: words, marks }] : [];

export function textOf(node: JSONContent): string {
  if (typeof node.text === "string") return node.text;
  return node.type === "hardBreak" ? "\n" : (node.content ?? []).map(textOf).join("");
}

/** A whole number from an attribute, which may hold anything. */
export function numberAttribute({ attrs }: JSONContent, name: string, [least, most]: [number, number]): number {
  const value: unknown = attrs?.[name];
  return typeof value === "number" && Number.isInteger(value) ? Math.min(Math.max(value, least), most) : 1;
}

function inline(node: JSONContent): JSONContent[] {
  const { type, attrs, content = [] } = node;
  if (type === "hardBreak") return [{ type }];
  if (type === "agentMention" || type === "personMention") return text(`@${textAttribute(attrs, "name")}`);
  if (type === "image") return isAllowedImage(attrs?.src) ? [{ type, attrs }] : text(textAttribute(attrs, "alt"));
  if (type !== "text") return content.flatMap(inline);
  const marks = node.marks?.filter(
    (mark) => MARKS.has(mark.type) && (mark.type !== "link" || isAllowedLink(mark.attrs?.href)),
  );
  const lines = textOf(node).split(/\r\n?|\n/);
  return lines.flatMap((line, index) => [...(index > 0 ? [{ type: "hardBreak" }] : []), ...text(line, marks)]);
}

/** An agent wrote it, so it is read as an agent's text is. An unclosed fence in it cannot swallow what follows. */
function readBlock(markdown: string): JSONContent[] {
  try {
    return (parseMarkdown(markdown, { images: false }).toJSON() as JSONContent).content ?? [];
  } catch {
    return plainText(markdown).map((node) => node.toJSON() as JSONContent);
  }
}

function block(node: JSONContent, renderBlock: RenderBlock): JSONContent[] {
  const { type = "", attrs, content = [] } = node;
  const inside = (): JSONContent[] => exportedBlocks(content, renderBlock);
  const parts = PARTS[type];
  if (parts) {
    const fitted = content.flatMap((child) => {
      const isPart = parts.includes(child.type ?? "");
      return block(isPart ? child : { type: parts[0], content: child.content ?? [child] }, renderBlock);
    });
    return fitted.length > 0 ? [{ type, attrs, content: fitted }] : [];
  }
  if (CONTAINERS.has(type)) return [{ type, attrs, content: inside() }];
  switch (type) {
    case "paragraph":
    case "heading":
      return [{ type, attrs, content: content.flatMap(inline) }];
    case "codeBlock":
      return [{ type, attrs, content: text(textOf(node)) }];
    case "horizontalRule":
      return [{ type }];
    case "sealedBlock":
    case "liveBlock":
      return exportedBlocks(readBlock(renderBlock(textAttribute(attrs, "id"))), renderBlock);
    case "attachment": {
      const link = fileIdOf(attrs?.href) ? [{ type: "link", attrs: { href: textAttribute(attrs, "href") } }] : [];
      return block({ type: "paragraph", content: text(textAttribute(attrs, "name") || "File", link) }, renderBlock);
    }
    case "agentReply": {
      const byline = { type: "paragraph", content: text(replyByline(attrs), [{ type: "bold" }]) };
      return [{ type: "blockquote", content: [...block(byline, renderBlock), ...inside()] }];
    }
    default:
      return inside();
  }
}

/**
 * The blocks in the few shapes that every format can write. An editor's browser can put anything in a document, so
 * a node that is unknown or out of place gives its text, and a link that is not allowed gives its words.
 */
export function exportedBlocks(nodes: JSONContent[], renderBlock: RenderBlock): JSONContent[] {
  const grouped: JSONContent[] = [];
  let loose: JSONContent[] | undefined;
  for (const node of nodes) {
    if (!INLINE.has(node.type ?? "")) {
      grouped.push(PART_TYPES.has(node.type) ? { content: node.content } : node);
      loose = undefined;
    } else if (loose) loose.push(node);
    else grouped.push({ type: "paragraph", content: (loose = [node]) });
  }
  return grouped.flatMap((node) => block(node, renderBlock));
}
