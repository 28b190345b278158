import { getSchema } from "@tiptap/core";
import type { Attrs, Node } from "@tiptap/pm/model";
import type { Token } from "markdown-it";
import { CarrelError } from "../errors";
import { calloutKind } from "./callout";
import { fileIdOf } from "./file-address";
import { splitFrontMatter } from "./markdown/front-matter";
import { htmlImages } from "./markdown/html-images";
import { readInline, targetOf } from "./markdown/read-inline";
import { tokenize, TOO_MUCH, unescapeText } from "./markdown/tokenize";
import { schemaExtensions } from "./schema";

export const roomSchema = getSchema(schemaExtensions());

/** A link's definition is copied to each place that uses it, so a small file can describe gigabytes. */
const MAX_ADDRESS_CHARACTERS = 5_000_000;
const MAX_INLINE_TOKENS = 200_000;

export interface ParseOptions {
  /** False for what an agent wrote, which must never become an image or an attachment. */
  images?: boolean;
  /** Applied to what character references spell, and to addresses, which can hold them. */
  clean?: (text: string) => string;
}

function block(name: string, attrs: Attrs | null, content: Node[]): Node {
  return roomSchema.nodes[name]?.createAndFill(attrs, content) ?? roomSchema.node(name, attrs, content);
}

function codeBlock(language: string, source: string): Node {
  const text = source.replace(/\n$/, "");
  return block("codeBlock", { language: language || null }, text ? [roomSchema.text(text)] : []);
}

/** One paragraph that holds the text as it is. */
export function plainText(text: string): Node[] {
  const lines = text.trimEnd().split("\n");
  const content = lines.flatMap((line, index) => [
    ...(index > 0 ? [roomSchema.node("hardBreak")] : []),
    ...(line ? [roomSchema.text(line)] : []),
  ]);
  return [block("paragraph", null, content)];
}

/** A code block has a language and nothing more, so what follows that, such as a file name, stands above it. */
function readFence({ info, content }: Token): Node[] {
  const [language = "", ...rest] = unescapeText(info).trim().split(/\s+/);
  return [...(rest.length > 0 ? plainText(rest.join(" ")) : []), codeBlock(language, content)];
}

/** A paragraph that is only a link to a room's file is an attachment. */
function readParagraph(content: Node[], images: boolean): Node[] {
  const [only] = content.length === 1 ? content : [];
  const href: unknown = only?.marks.find(({ type }) => type.name === "link")?.attrs.href;
  if (images && fileIdOf(href)) return [block("attachment", { href, name: only?.text }, [])];
  return content.length > 0 ? [block("paragraph", null, content)] : [];
}

/** A list holds tasks or bullets, so one that mixes them becomes several. */
function readBullets(items: Node[]): Node[] {
  const runs: Node[][] = [];
  for (const item of items) {
    const run = runs.at(-1);
    if (run?.[0]?.type === item.type) run.push(item);
    else runs.push([item]);
  }
  return runs.map((run) => block(run[0]?.type.name === "taskItem" ? "taskList" : "bulletList", null, run));
}

function readContainer(token: Token, content: Node[], images: boolean): Node[] {
  const marker: unknown = token.meta?.marker;
  switch (token.tag) {
    case "p":
      return readParagraph(content, images);
    case "blockquote":
      return [marker ? block("callout", { kind: calloutKind(marker) }, content) : block("blockquote", null, content)];
    case "ul":
      return readBullets(content);
    case "ol":
      return [block("orderedList", { start: Number(token.attrGet("start") ?? 1) }, content)];
    case "li":
      return [marker ? block("taskItem", { checked: marker !== " " }, content) : block("listItem", null, content)];
    case "table":
      return [block("table", null, content)];
    case "tr":
      return [block("tableRow", null, content)];
    case "th":
    case "td": {
      const align = String(token.attrGet("style")).split(":")[1] ?? null;
      return [block(token.tag === "th" ? "tableHeader" : "tableCell", { align }, [block("paragraph", null, content)])];
    }
    case "thead":
    case "tbody":
      return content;
    default:
      return [block("heading", { level: Number(token.tag.slice(1)) }, content)];
  }
}

/** The names of the definitions that links and images use. Refuses a text that would grow out of all proportion. */
function surveyLinks(tokens: Token[]): Set<unknown> {
  const inline = tokens.flatMap(function inside({ children }): Token[] {
    return children ? [...children, ...children.flatMap(inside)] : [];
  });
  let characters = 0;
  let linkLength = 0;
  for (const token of inline) {
    if (token.type === "link_open") linkLength = targetOf(token).length;
    if (token.type === "link_close") linkLength = 0;
    characters += linkLength + (token.type === "image" ? targetOf(token).length : 0);
  }
  if (characters > MAX_ADDRESS_CHARACTERS || inline.length > MAX_INLINE_TOKENS)
    throw new CarrelError("too_large", TOO_MUCH);
  return new Set(inline.map(({ meta }): unknown => meta?.label));
}

function readBlocks(tokens: Token[], images: boolean): Node[] {
  const used = surveyLinks(tokens);
  const readLeaf = (token: Token): Node[] => {
    if (token.type === "inline") return readInline(token.children ?? [], roomSchema, images);
    if (token.type === "hr") return [roomSchema.node("horizontalRule")];
    if (token.type === "html_block")
      return [
        codeBlock("html", token.content),
        ...readParagraph(images ? htmlImages(token.content, roomSchema) : [], false),
      ];
    // Only the first definition of a name is used.
    if (token.type === "reference_definition") return used.delete(token.meta?.label) ? [] : plainText(token.content);
    return readFence(token);
  };
  const outer: { opening: Token; siblings: Node[] }[] = [];
  let content: Node[] = [];
  for (const token of tokens) {
    if (token.nesting === 1) {
      outer.push({ opening: token, siblings: content });
      content = [];
      continue;
    }
    const closed = token.nesting === -1 ? outer.pop() : undefined;
    const nodes = closed ? readContainer(closed.opening, content, images) : readLeaf(token);
    content = closed?.siblings ?? content;
    for (const node of nodes) content.push(node);
  }
  return content;
}

/**
 * A valid document of at least one block. What the schema cannot hold is kept as text, and there is never a sealed
 * block, a mention or a reply. Throws `too_large` for a text that nests without end or has too many parts.
 */
export function parseMarkdown(markdown: string, { images = true, clean }: ParseOptions = {}): Node {
  const { frontMatter, body } = splitFrontMatter(markdown.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n"));
  const blocks = readBlocks(tokenize(body, clean), images);
  if (frontMatter) blocks.unshift(codeBlock(frontMatter.language, `${frontMatter.text}\n`));
  return block("doc", null, blocks);
}
