import * as Y from "yjs";
import { type Anchor, characterAt, resolveAnchor, type TextPoint } from "./anchor";

export interface Offsets {
  from: number;
  to: number;
}

/** A document as one string, a line for each block. A sealed block adds nothing: the document has only its id (P6). */
export interface DocumentText {
  text: string;
  /** Undefined when the anchor's text is gone. */
  offsetsOf(anchor: Anchor): Offsets | undefined;
  anchorAt(offsets: Offsets): Anchor | undefined;
}

function charactersOf(text: Y.XmlText): string {
  const parts = text.toDelta() as { insert: unknown }[];
  return parts.map(({ insert }) => (typeof insert === "string" ? insert : "\uFFFC")).join("");
}

function mentionIn(element: Y.XmlElement): string | undefined {
  if (element.nodeName !== "personMention" && element.nodeName !== "agentMention") return undefined;
  const name: unknown = element.getAttribute("name");
  return `@${typeof name === "string" ? name : ""}`;
}

export function documentText(body: Y.XmlFragment): DocumentText {
  const starts = new Map<Y.XmlText, number>();
  let [text, isLineOpen] = ["", false];
  for (const node of body.createTreeWalker(() => true)) {
    if (node instanceof Y.XmlText) starts.set(node, text.length);
    const words = node instanceof Y.XmlText ? charactersOf(node) : node instanceof Y.XmlElement ? mentionIn(node) : "";
    text += words ?? (isLineOpen ? "\n" : "");
    if (words !== "") isLineOpen = words !== undefined;
  }
  const offsetOf = (point: TextPoint): number => (starts.get(point.text) ?? NaN) + point.index;
  return {
    text,
    offsetsOf(anchor) {
      const span = resolveAnchor(body, anchor);
      const offsets = span && { from: offsetOf(span.start), to: offsetOf(span.end) };
      return offsets && offsets.from < offsets.to && text.slice(offsets.from, offsets.to).trim() ? offsets : undefined;
    },
    anchorAt({ from, to }) {
      const within = [...starts].filter(([{ length }, start]) => length > 0 && start < to && start + length > from);
      const [head, tail] = [within[0], within.at(-1)];
      const first = head && characterAt({ text: head[0], index: Math.max(0, from - head[1]) });
      const last = tail && characterAt({ text: tail[0], index: Math.min(tail[0].length, to - tail[1]) - 1 });
      return first && last && { first, last };
    },
  };
}
