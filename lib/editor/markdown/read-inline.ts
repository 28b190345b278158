import { Mark, type Node, type Schema } from "@tiptap/pm/model";
import type { Token } from "markdown-it";
import { isAllowedImage } from "../links";
import { htmlImages } from "./html-images";

const MARKS: Record<string, string | undefined> = { strong_open: "bold", em_open: "italic", s_open: "strike" };
const BREAK_TAG = /^<br\s*\/?>$/i;

const attribute = (token: Token, name: string): string => String(token.attrGet(name) ?? "");

/** The address and title of a link or an image, as they stand between its parentheses. */
export function targetOf(token: Token): string {
  const title = attribute(token, "title");
  return `${attribute(token, token.type === "image" ? "src" : "href")}${title ? ` "${title}"` : ""}`;
}

/** An image's description is plain text, so a link inside it is spelled out. */
function describe(tokens: Token[]): string {
  const targets: string[] = [];
  const words = tokens.map((token) => {
    if (token.type === "link_open") targets.push(token.info === "auto" ? "" : ` (${targetOf(token)})`);
    if (token.type === "link_close") return targets.pop();
    if (token.type === "image") return `${describe(token.children ?? [])} (${targetOf(token)})`;
    return token.type.endsWith("break") ? " " : token.content;
  });
  return words.join("").replace(/[\r\n]/g, " ");
}

/** The content of a paragraph, a heading or a cell. Without `images`, an image is kept as the text it was written in. */
export function readInline(tokens: Token[], schema: Schema, images: boolean): Node[] {
  const nodes: Node[] = [];
  const outer: (readonly Mark[])[] = [];
  let marks = Mark.none;
  let link: { token: Token; start: number; depth: number } | undefined;

  const addText = (text: string, set = marks): void => {
    if (text) nodes.push(schema.text(text.replace(/[\r\n]/g, " "), set));
  };
  const open = (mark: Mark | undefined): void => {
    outer.push(marks);
    marks = mark?.addToSet(marks) ?? marks;
  };
  // Only text can carry a link, so one without any gets its address as its words.
  const closeLink = ({ token, start }: NonNullable<typeof link>): void => {
    const inside = nodes.slice(start);
    if (inside.some((node) => node.text?.trim() || schema.mark("code").isInSet(node.marks))) return;
    const hasImage = inside.some(({ type }) => type.name === "image");
    const href = attribute(token, "href");
    if (hasImage && href) {
      addText(" ", outer.at(-1));
      addText(href);
    } else addText(`[](${targetOf(token)})`, outer.at(-1));
  };

  for (const token of tokens) {
    const markName = MARKS[token.type];
    if (markName) open(schema.mark(markName));
    else if (token.type === "link_open") {
      open(link ? undefined : schema.mark("link", { href: attribute(token, "href"), title: token.attrGet("title") }));
      link ??= { token, start: nodes.length, depth: outer.length };
    } else if (token.nesting === -1) {
      if (link?.depth === outer.length) {
        closeLink(link);
        link = undefined;
      }
      marks = outer.pop() ?? Mark.none;
    } else if (token.type === "image") {
      const [src, alt] = [attribute(token, "src"), describe(token.children ?? [])];
      if (images && isAllowedImage(src)) nodes.push(schema.node("image", { src, alt, title: token.attrGet("title") }));
      else addText(`![${alt}](${targetOf(token)})`);
    } else if (token.type === "hardbreak" || (token.type === "html_inline" && BREAK_TAG.test(token.content)))
      nodes.push(schema.node("hardBreak"));
    else if (token.type === "softbreak") addText(nodes.at(-1)?.type.name === "hardBreak" ? "" : " ");
    else if (token.type === "code_inline") addText(token.content, schema.mark("code").addToSet(marks));
    else {
      addText(token.content);
      if (images && token.type === "html_inline") nodes.push(...htmlImages(token.content, schema));
    }
  }
  return nodes;
}
