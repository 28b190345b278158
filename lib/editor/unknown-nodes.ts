import { type JSONContent, Node } from "@tiptap/core";
import { textAttribute } from "./agent-nodes";

export function isPlaceholder(typeName: string | undefined): boolean {
  return typeName === "unknownBlock" || typeName === "unknownInline";
}

/** What a placeholder stands for. Any editor's browser can write any value here. */
export function sourceOf(attrs: Record<string, unknown> | undefined): JSONContent {
  try {
    const source: unknown = JSON.parse(textAttribute(attrs, "source"));
    return isNode(source) ? source : {};
  } catch {
    return {};
  }
}

function isNode(value: unknown): value is JSONContent {
  const { type, text = "", attrs = {}, marks = [], content = [] } = Object(value) as Record<string, unknown>;
  const areNodes = (list: unknown): boolean => Array.isArray(list) && list.every(isNode);
  return (
    typeof type === "string" &&
    typeof text === "string" &&
    attrs instanceof Object &&
    areNodes(marks) &&
    areNodes(content)
  );
}

/** Its words, with each block on a line of its own. */
export function wordsIn({ text, content = [] }: JSONContent): string {
  const separator = content.some((child) => child.text !== undefined) ? "" : "\n";
  return text ?? content.map(wordsIn).filter(Boolean).join(separator);
}

function placeholder(name: string, tag: "div" | "span"): Node {
  return Node.create({
    name,
    group: tag === "div" ? "block" : "inline",
    inline: tag === "span",
    atom: true,
    addAttributes: () => ({
      source: { default: "", rendered: false, parseHTML: (element) => element.getAttribute("data-unknown") },
    }),
    parseHTML: () => [{ tag: `${tag}[data-unknown]` }],
    renderHTML({ node }) {
      const source = sourceOf(node.attrs);
      const note = `“${source.type ?? "Unknown"}” cannot be shown in this version of Carrel. It is kept as it is.`;
      const attributes = { "data-unknown": textAttribute(node.attrs, "source"), "data-note": note, title: note };
      return [tag, attributes, wordsIn(source)];
    },
    renderText: ({ node }) => wordsIn(sourceOf(node.attrs)),
  });
}

// These stand for content that the schema does not know, such as a newer version's. See tolerant-schema.ts.
export const UnknownBlock = placeholder("unknownBlock", "div");
export const UnknownInline = placeholder("unknownInline", "span");
