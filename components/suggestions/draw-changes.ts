import { DOMSerializer, type Fragment, type Node } from "@tiptap/pm/model";
import { Decoration } from "@tiptap/pm/view";
import { type Change, contentOf } from "@/lib/suggestions/change";

/** New text as the schema draws it, inert: nothing in it can be followed, ticked or fetched until it is accepted. */
function drawAdded(doc: Node, content: Fragment): HTMLElement[] {
  const drawn = DOMSerializer.fromSchema(doc.type.schema).serializeFragment(content, {}, document.createElement("ins"));
  for (const link of drawn.querySelectorAll("a")) link.removeAttribute("href");
  for (const box of drawn.querySelectorAll("input")) Object.assign(box, { disabled: true, ariaLabel: "Done" });
  return (content.firstChild?.isInline ? [drawn] : [...drawn.children]) as HTMLElement[];
}

function added(doc: Node, at: number, content: Fragment, id: string): Decoration[] {
  const pieces = content.firstChild?.isInline ? 1 : content.childCount;
  const signature = JSON.stringify(content.toJSON());
  let elements: HTMLElement[] | undefined;
  return Array.from({ length: pieces }, (_, index) => {
    const draw = (): HTMLElement => {
      elements ??= drawAdded(doc, content);
      const element = elements[index] ?? document.createElement("ins");
      element.dataset.suggested = "added";
      return element;
    };
    return Decoration.widget(at, draw, { key: `${id} ${index} ${signature}`, side: 1 + index / pieces, marks: [] });
  });
}

function describeAttributes({ level, checked, language, kind }: Record<string, unknown>): string {
  if (typeof level === "number") return `Becomes heading ${level}`;
  if (typeof checked === "boolean") return checked ? "Gets ticked" : "Gets unticked";
  const name = language ?? kind;
  return typeof name === "string" ? `Becomes ${name}` : "Layout changes";
}

/** Draws one change over the text, where its span starts at `start`. */
export function drawChange(doc: Node, change: Change, start: number, id: string): Decoration[] {
  const [from, to] = [start + change.from, start + change.to];
  if (change.kind === "attrs") {
    const end = from + (doc.nodeAt(from)?.nodeSize ?? 0);
    const key = describeAttributes(change.attrs);
    return [Decoration.node(from, end, { "data-suggested": "reshaped", "data-becomes": key }, { key })];
  }
  const content = contentOf(change, doc.textBetween(from, to), doc.type.schema);
  const removed =
    change.kind === "blocks"
      ? Decoration.node(from, to, { "data-suggested": "removed" })
      : Decoration.inline(from, to, { nodeName: "del", "data-suggested": "removed" });
  return [...(to > from ? [removed] : []), ...added(doc, to, content, id)];
}
