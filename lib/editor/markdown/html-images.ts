import type { Node, Schema } from "@tiptap/pm/model";
import { isLocalAddress } from "../links";
import { isAllowedImage } from "../links";
import { unescapeText } from "./tokenize";

const IMAGE_TAG_OR_COMMENT = /<!--[^]*?(?:-->|$)|<img\s[^<>]*>/gi;

function attributeIn(tag: string, name: string): string {
  const [, double, single, bare] = new RegExp(`\\s${name}=(?:"([^"]*)"|'([^']*)'|([^\\s>]+))`, "i").exec(tag) ?? [];
  return (double ?? single ?? bare ?? "").replace(/&#?\w+;/g, unescapeText).replace(/\s+/g, " ");
}

/** HTML is kept as its source. The images that it takes from files beside the document follow it, or they would be lost. */
export function htmlImages(html: string, schema: Schema): Node[] {
  const tags = html.match(IMAGE_TAG_OR_COMMENT)?.filter((tag) => !tag.startsWith("<!")) ?? [];
  return tags
    .map((tag) => ({ src: attributeIn(tag, "src"), alt: attributeIn(tag, "alt") }))
    .filter(({ src }) => isAllowedImage(src) && isLocalAddress(src))
    .map((attrs) => schema.node("image", attrs));
}
