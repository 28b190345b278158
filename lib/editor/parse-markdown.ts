import { Extension, getSchema, type JSONContent, type MarkdownParseHelpers, type MarkdownToken } from "@tiptap/core";
import type { MarkdownManager } from "@tiptap/markdown";
import { Fragment, Mark, type Node } from "@tiptap/pm/model";
import { CALLOUT_KINDS, calloutKind } from "./callout";
import { fileIdOf } from "./file-address";
import { isAllowedImage, isAllowedLink } from "./links";
import { markdownManager } from "./markdown-manager";
import { schemaExtensions } from "./schema";

export const roomSchema = getSchema(schemaExtensions());

function sourceText({ raw = "" }: MarkdownToken): JSONContent[] {
  const lines = raw.trimEnd().split("\n");
  return lines.flatMap((text, index) => [...(index > 0 ? [{ type: "hardBreak" }] : []), { type: "text", text }]);
}

function hasSurplusCells({ raw = "" }: MarkdownToken): boolean {
  const countCells = (line: string): number =>
    line
      .trim()
      .replace(/^\||\\.|\|$/g, "")
      .split("|").length;
  const [head = 0, ...rows] = raw.trim().split("\n").map(countCells);
  return rows.some((cells) => cells > head);
}

function readList({ items = [], ordered, start }: MarkdownToken, helpers: MarkdownParseHelpers): JSONContent {
  const isTasks = !ordered && items.every(({ task }) => task);
  const content = items.map(({ task, checked, tokens = [] }) => {
    const blocks = helpers.parseChildren(
      tokens.map((token) => (token.type === "text" ? { ...token, type: "paragraph" } : token)),
    );
    if (isTasks) return { type: "taskItem", attrs: { checked: checked === true }, content: blocks };
    // A numbered list has no boxes to tick.
    if (task) blocks[0]?.content?.unshift({ type: "text", text: checked ? "[x] " : "[ ] " });
    return { type: "listItem", content: blocks };
  });
  if (ordered) return { type: "orderedList", attrs: { start: Number(start) }, content };
  return { type: isTasks ? "taskList" : "bulletList", content };
}

const CALLOUT_MARKER = new RegExp(`^\\[!(${CALLOUT_KINDS.join("|")})\\][ \\t]*(\\n|$)`, "i");

function readCallout({ text = "" }: MarkdownToken, helpers: MarkdownParseHelpers): JSONContent | [] {
  const marker = CALLOUT_MARKER.exec(text);
  if (!marker) return [];
  const content = helpers.parseChildren(manager.instance.lexer(text.slice(marker[0].length)));
  return { type: "callout", attrs: { kind: calloutKind(marker[1]) }, content };
}

function readImage(token: MarkdownToken): JSONContent | JSONContent[] {
  const { href: src, text: alt, title = null }: Record<string, unknown> = token;
  return isAllowedImage(src) ? { type: "image", attrs: { src, alt, title } } : sourceText(token);
}

/** A paragraph that is only a link to a room's file is an attachment. */
function readParagraph({ tokens = [] }: MarkdownToken, helpers: MarkdownParseHelpers): JSONContent | [] {
  const [only] = tokens.length === 1 ? tokens : [];
  if (only?.type === "image") return { type: "paragraph", content: helpers.parseInline(tokens) };
  if (only?.type !== "link" || !fileIdOf(only.href)) return [];
  const content = helpers.parseInline(only.tokens ?? []);
  if (content.some(({ type }) => type !== "text")) return [];
  return { type: "attachment", attrs: { href: String(only.href), name: content.map(({ text }) => text).join("") } };
}

function readToken(token: string, parseMarkdown: NonNullable<Extension["config"]["parseMarkdown"]>): Extension {
  return Extension.create({ name: `read-${token}`, priority: 2000, markdownTokenName: token, parseMarkdown });
}

/** What the schema cannot hold is kept as the text it was written in. Left alone, the parser would drop it. */
const manager: MarkdownManager = markdownManager([
  readToken("list", readList),
  readToken("image", readImage),
  readToken("blockquote", readCallout),
  readToken("paragraph", readParagraph),
  readToken("def", (token) => ({ type: "paragraph", content: sourceText(token) })),
  readToken("html", (token) => (token.block ? { type: "paragraph", content: sourceText(token) } : sourceText(token))),
  readToken("table", (token) => (hasSurplusCells(token) ? { type: "paragraph", content: sourceText(token) } : [])),
  readToken("link", (token, helpers) => {
    const { href, title = null }: Record<string, unknown> = token;
    const content = helpers.parseInline(token.tokens ?? []);
    if (!isAllowedLink(href) || content.length === 0 || content.some(({ type }) => type === "image"))
      return sourceText(token);
    return helpers.applyMark("link", content, { href, title });
  }),
]);

function wrapLooseText(nodes: Node[]): Node[] {
  const blocks: Node[] = [];
  let loose: Node[] = [];
  for (const node of [...nodes, undefined]) {
    if (node?.isInline) {
      loose.push(node);
      continue;
    }
    if (loose.length > 0) blocks.push(roomSchema.node("paragraph", null, loose));
    if (node) blocks.push(node);
    loose = [];
  }
  return blocks;
}

/** The parser can return what the schema forbids, such as bold code, and a browser deletes such nodes on sight. */
function fit(json: JSONContent, inCode = false): Node[] {
  if (json.type === "text") {
    const marks = (json.marks ?? []).reduce((set, mark) => roomSchema.markFromJSON(mark).addToSet(set), Mark.none);
    return json.text ? [roomSchema.text(inCode ? json.text : json.text.replaceAll("\n", " "), marks)] : [];
  }
  const type = roomSchema.nodes[json.type ?? ""];
  const children = (json.content ?? []).flatMap((child) => fit(child, type?.spec.code));
  const content = Fragment.fromArray(type?.inlineContent ? children : wrapLooseText(children));
  const node = type?.createAndFill(json.attrs, content);
  return node ? [node] : children;
}

/** A valid document of at least one block. It never holds a sealed block, a mention or a reply. */
export function parseMarkdown(markdown: string): Node {
  const blocks = wrapLooseText((manager.parse(markdown).content ?? []).flatMap((json) => fit(json)));
  return roomSchema.node("doc", null, blocks.length > 0 ? blocks : roomSchema.node("paragraph"));
}

/** One paragraph that holds the text as it is. */
export function plainText(text: string): Node[] {
  return fit({ type: "paragraph", content: sourceText({ raw: text }) });
}
