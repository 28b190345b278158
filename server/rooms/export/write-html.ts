import type { JSONContent } from "@tiptap/core";
import type { Element, ElementContent, Properties } from "hast";
import { toHtml } from "hast-util-to-html";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { calloutKind } from "@/lib/editor/callout";
import { fileIdOf } from "@/lib/editor/file-address";
import { numberAttribute, textOf } from "@/lib/editor/markdown/exported-blocks";
import { SPAN_RANGE } from "@/lib/editor/markdown/table-grid";
import { PAGE_STYLE } from "./page-style";

export interface HtmlPage {
  title: string;
  /** As `exportedBlocks` gives them. */
  blocks: JSONContent[];
  /** Where addresses that start with "/" lead. */
  siteUrl: string;
  /** The `data:` address of each image that the page holds. Any other becomes a link. */
  embedded: Map<JSONContent, string>;
}

/** A second lock: nothing in the page asks for anything. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";
const MARK_TAGS = { code: "code", strike: "s", italic: "em", bold: "strong" };
const AUTO = { dir: "auto" };

function element(tagName: string, properties: Properties, children: (ElementContent | string)[] = []): Element {
  const nodes = children.map((child): ElementContent =>
    typeof child === "string" ? { type: "text", value: child } : child,
  );
  return { type: "element", tagName, properties, children: nodes };
}

/** Names headings as GitHub does, so that an imported table of contents still leads to them. */
function headingNamer(): (text: string) => string {
  const seen = new Map<string, number>();
  return (text) => {
    const name = text
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-");
    const count = seen.get(name) ?? 0;
    seen.set(name, count + 1);
    return count > 0 ? `${name}-${count}` : name;
  };
}

function writeBody({ blocks, siteUrl, embedded }: HtmlPage): ElementContent[] {
  const nameHeading = headingNamer();
  const inside = ({ content = [] }: JSONContent): ElementContent[] => content.map(write);
  const link = (address: string, title: string, words: ElementContent | string): Element => {
    const href = address.startsWith("/") && URL.canParse(address, siteUrl) ? new URL(address, siteUrl).href : address;
    return element("a", { href, title: title || undefined, rel: ["noreferrer"] }, [words]);
  };

  function writeText({ text = "", marks = [] }: JSONContent): ElementContent {
    let written: ElementContent = { type: "text", value: text };
    for (const [name, tag] of Object.entries(MARK_TAGS))
      if (marks.some(({ type }) => type === name)) written = element(tag, {}, [written]);
    const attrs = marks.find(({ type }) => type === "link")?.attrs;
    return attrs ? link(textAttribute(attrs, "href"), textAttribute(attrs, "title"), written) : written;
  }

  function writeImage(node: JSONContent): Element {
    const [src = "", alt = "", title = ""] = ["src", "alt", "title"].map((name) => textAttribute(node.attrs, name));
    const data = embedded.get(node);
    if (data) return element("img", { src: data, alt, title: title || undefined });
    return link(src, title, `Image: ${alt || (fileIdOf(src) ? "not included" : src)}`);
  }

  function writeTable({ content: rows = [] }: JSONContent): Element {
    // A head is printed again on each page.
    const isHead = (cell: JSONContent): boolean =>
      cell.type === "tableHeader" && numberAttribute(cell, "rowspan", SPAN_RANGE) === 1;
    const headRows = rows[0]?.content?.every(isHead) ? 1 : 0;
    const parts = [
      element("thead", {}, rows.slice(0, headRows).map(write)),
      element("tbody", {}, rows.slice(headRows).map(write)),
    ];
    return element("div", { className: ["wide"] }, [element("table", directionOf({ content: rows }), parts)]);
  }

  function writeCell(node: JSONContent): Element {
    const [colSpan, rowSpan] = ["colspan", "rowspan"]
      .map((name) => numberAttribute(node, name, SPAN_RANGE))
      .map((span) => (span > 1 ? span : undefined));
    const className = ["center", "right"].find((side) => side === node.attrs?.align);
    return element(
      node.type === "tableHeader" ? "th" : "td",
      { colSpan, rowSpan, className: className ? [className] : undefined },
      inside(node),
    );
  }

  function write(node: JSONContent): ElementContent {
    const { type, attrs } = node;
    switch (type) {
      case "text":
        return writeText(node);
      case "image":
        return writeImage(node);
      case "hardBreak":
        return element("br", {});
      case "horizontalRule":
        return element("hr", {});
      case "heading":
        return element(
          `h${numberAttribute(node, "level", [1, 6])}`,
          { ...AUTO, id: nameHeading(textOf(node)) || undefined },
          inside(node),
        );
      case "codeBlock":
        return element("pre", {}, [element("code", {}, [textOf(node)])]);
      case "blockquote":
        return element("blockquote", directionOf(node), inside(node));
      case "callout": {
        const kind = calloutKind(attrs?.kind);
        const name = element("p", {}, [element("strong", {}, [kind.charAt(0).toUpperCase() + kind.slice(1)])]);
        return element("aside", { ...directionOf(node), className: [kind] }, [name, ...inside(node)]);
      }
      case "bulletList":
        return element("ul", directionOf(node), inside(node));
      case "orderedList":
        return element("ol", { ...directionOf(node), start: numberAttribute(node, "start", [0, 1e9]) }, inside(node));
      case "taskList":
        return element("ul", { ...directionOf(node), className: ["tasks"] }, inside(node));
      case "listItem":
        return element("li", {}, inside(node));
      case "taskItem": {
        const box = element("input", {
          type: "checkbox",
          checked: attrs?.checked === true,
          disabled: true,
          ariaLabel: "Done",
        });
        return element("li", {}, [box, element("div", {}, inside(node))]);
      }
      case "table":
        return writeTable(node);
      case "tableRow":
        return element("tr", {}, inside(node));
      case "tableCell":
      case "tableHeader":
        return writeCell(node);
      default:
        return element("p", AUTO, inside(node));
    }
  }

  return blocks.flatMap((block) => [write(block), { type: "text", value: "\n" }]);
}

/** By its first letter. `dir="auto"` would not look into the paragraphs inside, which have their own. */
function directionOf(node: JSONContent): Properties {
  const letter = /\p{L}/u.exec(textOf(node))?.[0] ?? "";
  return { dir: /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u.test(letter) ? "rtl" : "ltr" };
}

/** One file with no script, which fetches nothing. People's text goes in only as text nodes and attribute values. */
export function writeHtml(page: HtmlPage): string {
  const head = element("head", {}, [
    element("meta", { charSet: "utf-8" }),
    element("meta", { httpEquiv: ["Content-Security-Policy"], content: POLICY }),
    element("meta", { httpEquiv: ["X-DNS-Prefetch-Control"], content: "off" }),
    element("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    element("title", {}, [page.title]),
    element("style", {}, [PAGE_STYLE]),
  ]);
  const [first] = page.blocks;
  const opensWithTitle = first?.type === "heading" && textOf(first) === page.title;
  const header = opensWithTitle ? [] : [element("header", {}, [element("h1", AUTO, [page.title])])];
  const body = element("body", {}, [...header, element("main", {}, writeBody(page))]);
  return toHtml([{ type: "doctype" }, element("html", {}, [head, body])]);
}
