import type { Node } from "@tiptap/pm/model";
import type { NodeView } from "@tiptap/pm/view";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { fileIdOf } from "@/lib/editor/file-address";
import { isAllowedImage } from "@/lib/editor/links";
import { element } from "../element";

/** The outside images that this reader has asked for, until the page is loaded again. */
const askedFor = new Set<string>();

const isControl = ({ target }: Event): boolean => target instanceof Element && target.matches("a, button");

export function imageView({ attrs }: Node): NodeView {
  const [src, alt] = [textAttribute(attrs, "src"), textAttribute(attrs, "alt")];
  const isOwn = fileIdOf(src) !== undefined;
  const dom = element("span", { className: "image" });

  function offer(words: string, action: string): void {
    const button = isAllowedImage(src) ? element("button", { type: "button", onclick: load }, action) : "";
    const address = isOwn ? "" : element("span", { className: "address", dir: "ltr" }, src);
    dom.replaceChildren(element("span", { className: "unloaded" }, element("span", {}, words), address, button));
  }

  function load(): void {
    askedFor.add(src);
    const onerror = (): void => {
      askedFor.delete(src);
      const reason = isOwn ? "It may have been deleted, or be in a room that is closed to you." : "";
      offer(`${alt || "An image"} did not load. ${reason}`, "Try again");
    };
    const title = textAttribute(attrs, "title");
    dom.replaceChildren(element("img", { alt, title, onerror, referrerPolicy: "no-referrer", loading: "lazy", src }));
  }

  // Loading tells the other site who is reading, and hands it whatever the address holds.
  if (isOwn || askedFor.has(src)) load();
  else offer(alt || "Outside image", "Load image");
  return { dom, stopEvent: isControl };
}

function describeSize(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  return bytes < 1024 ** 2 ? `${Math.round(bytes / 1024)} KB` : `${(bytes / 1024 ** 2).toFixed(1)} MB`;
}

export function attachmentView({ attrs }: Node): NodeView {
  const name = textAttribute(attrs, "name") || "File";
  const target = fileIdOf(attrs.href) ? { href: textAttribute(attrs, "href"), download: "" } : {};
  const size = Number(attrs.size) > 0 ? element("span", {}, describeSize(Number(attrs.size))) : "";
  const link = element("a", { ...target, dir: "auto", draggable: false }, name);
  return { dom: element("div", { className: "attachment" }, link, size), stopEvent: isControl };
}
