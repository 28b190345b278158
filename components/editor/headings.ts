import type { Editor } from "@tiptap/core";
import type { Node } from "@tiptap/pm/model";

export interface Heading {
  at: number;
  level: number;
  text: string;
  /** What follows the `#` in a link to it, as GitHub makes it. */
  slug: string;
}

export function headingsOf(doc: Node): Heading[] {
  const headings: Heading[] = [];
  const uses = new Map<string, number>();
  doc.descendants((node, at) => {
    const text = node.type.name === "heading" ? node.textContent.trim() : "";
    if (!text) return !node.isTextblock;
    const stem = text
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{N} _-]/gu, "")
      .replaceAll(" ", "-");
    const earlier = uses.get(stem) ?? 0;
    uses.set(stem, earlier + 1);
    headings.push({ at, level: Number(node.attrs.level) || 1, text, slug: earlier ? `${stem}-${earlier}` : stem });
    return false;
  });
  return headings;
}

/** Scrolls to the heading that an address's `#…` names, and puts the caret there. */
export function showHeading(editor: Editor, hash: string): boolean {
  const isNamed = ({ slug }: Heading): boolean => [`#${slug}`, `#${encodeURIComponent(slug)}`].includes(hash);
  const heading = hash ? headingsOf(editor.state.doc).find(isNamed) : undefined;
  const drawn = heading && editor.view.nodeDOM(heading.at);
  if (!heading || !(drawn instanceof Element)) return false;
  editor.commands.setTextSelection(heading.at + 1);
  drawn.scrollIntoView({ block: "start" });
  return true;
}
