import type { JSONContent } from "@tiptap/core";
import * as Y from "yjs";
import { BODY_FIELD } from "@/lib/editor/schema";

function fill(parent: Y.XmlFragment, nodes: JSONContent[]): void {
  let text: Y.XmlText | undefined;
  const children: (Y.XmlText | Y.XmlElement)[] = [];
  const fillings: (() => void)[] = [];
  for (const node of nodes) {
    if (node.type === "text") {
      // The editor keeps neighbouring runs of text in one Yjs type.
      if (!text) children.push((text = new Y.XmlText()));
      const target = text;
      const marks = Object.fromEntries((node.marks ?? []).map(({ type, attrs }) => [type, attrs ?? {}]));
      fillings.push(() => target.insert(target.length, node.text ?? "", marks));
    } else {
      text = undefined;
      const element = new Y.XmlElement(node.type);
      for (const [name, value] of Object.entries(node.attrs ?? {})) element.setAttribute(name, value as string);
      children.push(element);
      fillings.push(() => fill(element, node.content ?? []));
    }
  }
  parent.insert(0, children);
  for (const step of fillings) step();
}

/**
 * The first update of a document that holds this content and has no past. It needs no schema, so a node that this
 * version does not know is kept.
 */
export function freshDocument(content: JSONContent): Uint8Array<ArrayBuffer> {
  const document = new Y.Doc();
  document.transact(() => fill(document.getXmlFragment(BODY_FIELD), content.content ?? []));
  return new Uint8Array(Y.encodeStateAsUpdate(document));
}
