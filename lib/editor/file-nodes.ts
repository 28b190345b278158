import { Node } from "@tiptap/core";
import { textAttribute } from "./agent-nodes";
import { fileIdOf } from "./file-address";
import { isAllowedImage } from "./links";

function readImage(element: HTMLElement, srcName: string, altName: string): Record<string, unknown> | false {
  const src = element.getAttribute(srcName);
  return isAllowedImage(src) && { src, alt: element.getAttribute(altName) ?? "", title: element.getAttribute("title") };
}

const unparsed = { rendered: false, parseHTML: () => null };

/** Only a room's own file becomes an `img`, so that nothing drawn from the schema calls on another site. */
export const Image = Node.create({
  name: "image",
  group: "inline",
  inline: true,
  atom: true,
  draggable: true,
  addAttributes: () => ({
    src: { default: "", ...unparsed },
    alt: { default: "", ...unparsed },
    title: { default: null, ...unparsed },
  }),
  parseHTML: () => [
    { tag: "img[src]", getAttrs: (element) => readImage(element, "src", "alt") },
    { tag: "span[data-image]", getAttrs: (element) => readImage(element, "data-image", "data-alt") },
  ],
  renderHTML({ node: { attrs } }) {
    const [src, alt] = [textAttribute(attrs, "src"), textAttribute(attrs, "alt")];
    const title = textAttribute(attrs, "title") || null;
    if (fileIdOf(src)) return ["img", { src, alt, title }];
    return ["span", { "data-image": src, "data-alt": alt, title }, alt ? `${alt} (${src})` : src];
  },
  renderText: ({ node }) => textAttribute(node.attrs, "alt"),
});

/** A room's file, on a line of its own. `size` is in bytes, and 0 when it is not known. */
export const Attachment = Node.create({
  name: "attachment",
  group: "block",
  atom: true,
  draggable: true,
  addAttributes: () => ({
    href: { default: "", ...unparsed },
    name: { default: "", ...unparsed },
    size: { default: 0, ...unparsed },
  }),
  parseHTML: () => [
    {
      tag: "div[data-attachment]",
      getAttrs({ dataset: { attachment: href, size }, textContent: name }) {
        return fileIdOf(href) !== undefined && { href, name, size: Number(size) || 0 };
      },
    },
  ],
  renderHTML({ node: { attrs } }) {
    const href = fileIdOf(attrs.href) ? textAttribute(attrs, "href") : null;
    const data = { "data-attachment": href ?? "", "data-size": Number(attrs.size) || 0 };
    return ["div", data, ["a", { href }, textAttribute(attrs, "name")]];
  },
  renderText: ({ node }) => textAttribute(node.attrs, "name"),
});
