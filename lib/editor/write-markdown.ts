import type { JSONContent } from "@tiptap/core";
import type { AlignType, BlockContent, Heading, Html, List, ListItem, Table, TableCell } from "mdast";
import { gfmToMarkdown } from "mdast-util-gfm";
import { type Handle, type Options, toMarkdown } from "mdast-util-to-markdown";
import { textAttribute } from "./agent-nodes";
import { calloutKind } from "./callout";
import { exportedBlocks, numberAttribute, type RenderBlock, textOf } from "./markdown/exported-blocks";
import { FRONT_MATTER_FENCES, splitFrontMatter } from "./markdown/front-matter";
import { writeInline } from "./markdown/write-inline";
import { tableGrid } from "./markdown/table-grid";

const verbatim = (value: string): Html => ({ type: "html", value });

function writeItem({ type, attrs, content = [] }: JSONContent): ListItem {
  const children = writeBlocks(content);
  if (type === "taskItem") {
    const box = attrs?.checked === true ? "[x]" : "[ ]";
    if (children[0]?.type === "paragraph") children[0].children.unshift(verbatim(`${box} `));
    else children.unshift({ type: "paragraph", children: [verbatim(box)] });
  }
  return { type: "listItem", spread: children.slice(1).some((child) => child.type !== "list"), children };
}

function writeList(node: JSONContent): List {
  const children = (node.content ?? []).map(writeItem);
  const start = numberAttribute(node, "start", [0, 1e9 - children.length]);
  const spread = children.some((item) => item.spread);
  return { type: "list", ordered: node.type === "orderedList", start, spread, children };
}

/** A cell is one line of Markdown, so the blocks in it become lines with breaks between them. */
function cellLines({ type, attrs, content = [] }: JSONContent): JSONContent[][] {
  if (type === "paragraph" || type === "heading") return [content];
  if (type === "codeBlock") {
    const lines = textOf({ content }).split(/\r\n?|\n/);
    return lines.map((text) => (text.trim() ? [{ type: "text", text, marks: [{ type: "code" }] }] : []));
  }
  const lines = content.flatMap(cellLines);
  const bullet = type === "taskItem" ? (attrs?.checked === true ? "[x] " : "[ ] ") : type === "listItem" && "- ";
  return bullet ? [[{ type: "text", text: bullet }, ...(lines[0] ?? [])], ...lines.slice(1)] : lines;
}

function writeCell(cell: JSONContent | undefined): TableCell {
  const content = cellLines(cell ?? {}).flatMap((line) => [...line, { type: "hardBreak" }]);
  return { type: "tableCell", children: writeInline(content, true) };
}

function writeTable(table: JSONContent): Table {
  const grid = tableGrid(table);
  const alignOf = (cell: JSONContent | undefined): AlignType =>
    (["left", "center", "right"] as const).find((side) => side === cell?.attrs?.align) ?? null;
  return {
    type: "table",
    align: grid[0]?.map(alignOf),
    children: grid.map((cells) => ({ type: "tableRow", children: cells.map(writeCell) })),
  };
}

function writeCallout({ attrs, content = [] }: JSONContent): BlockContent {
  const marker = `[!${calloutKind(attrs?.kind).toUpperCase()}]`;
  return { type: "blockquote", children: [verbatim(marker), ...writeBlocks(content)] };
}

function writeBlock(node: JSONContent): BlockContent {
  const { type, attrs, content = [] } = node;
  switch (type) {
    case "paragraph":
      return { type, children: writeInline(content) };
    case "heading": {
      const depth = numberAttribute(node, "level", [1, 6]) as Heading["depth"];
      return { type, depth, children: writeInline(content, true) };
    }
    case "codeBlock":
      return { type: "code", lang: textAttribute(attrs, "language").trim().split(/\s/)[0], value: textOf(node) };
    case "horizontalRule":
      return { type: "thematicBreak" };
    case "blockquote":
      return { type, children: writeBlocks(content) };
    case "callout":
      return writeCallout(node);
    case "table":
      return writeTable(node);
    default:
      return writeList(node);
  }
}

function writeBlocks(nodes: JSONContent[]): BlockContent[] {
  return nodes.map(writeBlock).filter((node) => node.type !== "paragraph" || node.children.length > 0);
}

/** Only what would be read as front matter again is written as such. */
function writeFrontMatter(node: JSONContent | undefined): Html | undefined {
  const fence = FRONT_MATTER_FENCES.get(textAttribute(node?.attrs, "language"));
  if (node?.type !== "codeBlock" || !fence) return undefined;
  const written = `${fence}\n${textOf(node)}\n${fence}`;
  return splitFrontMatter(written).frontMatter?.text === textOf(node) ? verbatim(written) : undefined;
}

const DELIMITERS = { left: ":---", center: ":---:", right: "---:" };

/** Cells are not padded: one long cell would be paid for again in every row. */
const table: Handle = (node: Table, _parent, state, info) => {
  const [head, ...rows] = node.children.map((row) => state.handle(row, node, state, info));
  const delimiters = (node.align ?? []).map((side) => (side ? DELIMITERS[side] : "---"));
  return [head, `| ${delimiters.join(" | ")} |`, ...rows].join("\n");
};

const STYLE: Options = {
  bullet: "-",
  rule: "-",
  extensions: [gfmToMarkdown({ tablePipeAlign: false })],
  handlers: { table },
  // A callout's text starts on the line below its marker.
  join: [
    (left, right, parent) =>
      parent.type === "blockquote" && left.type === "html" && right.type === "paragraph" ? 0 : undefined,
  ],
};

/** `renderBlock` gives the Markdown that stands for a sealed block or a live one. */
export function writeMarkdown(document: JSONContent, renderBlock: RenderBlock): string {
  const blocks = exportedBlocks(document.content ?? [], renderBlock);
  const frontMatter = writeFrontMatter(blocks[0]);
  const children = frontMatter ? [frontMatter, ...writeBlocks(blocks.slice(1))] : writeBlocks(blocks);
  return toMarkdown({ type: "root", children }, STYLE).replace(/\n$/, "");
}
