import { Node } from "@tiptap/core";

/** GitHub's, as in `> [!NOTE]`. */
export const CALLOUT_KINDS = ["note", "tip", "important", "warning", "caution"] as const;
export type CalloutKind = (typeof CALLOUT_KINDS)[number];

export function calloutKind(value: unknown): CalloutKind {
  return CALLOUT_KINDS.find((kind) => typeof value === "string" && kind === value.toLowerCase()) ?? "note";
}

export const Callout = Node.create({
  name: "callout",
  group: "block",
  content: "block+",
  defining: true,
  addAttributes: () => ({
    kind: {
      default: "note",
      parseHTML: (element) => calloutKind(element.getAttribute("data-callout")),
      renderHTML: ({ kind }) => ({ "data-callout": calloutKind(kind) }),
    },
  }),
  parseHTML: () => [{ tag: "div[data-callout]" }],
  renderHTML: ({ HTMLAttributes }) => ["div", { ...HTMLAttributes, role: "note", dir: "auto" }, 0],
});
