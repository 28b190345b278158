import { Extension } from "@tiptap/core";
import * as Y from "yjs";
import { buildNode, fromJson } from "./tree";
import { tolerateUnknown } from "./tolerant-schema";
import { isPlaceholder, sourceOf } from "./unknown-nodes";

function placeholdersIn(node: unknown): Y.XmlElement[] {
  if (!(node instanceof Y.XmlElement)) return [];
  return isPlaceholder(node.nodeName) ? [node as Y.XmlElement] : node.toArray().flatMap(placeholdersIn);
}

function putBack(placeholder: Y.XmlElement): void {
  const parent = placeholder.parent as Y.XmlFragment;
  const index = parent.toArray().indexOf(placeholder);
  const source = sourceOf(placeholder.getAttributes());
  if (index < 0 || !source.type || source.text !== undefined || isPlaceholder(source.type)) return;
  parent.delete(index);
  parent.insert(index, fromJson([source]).map(buildNode));
}

/** y-tiptap writes a placeholder itself into the document when it is moved. This puts the original in its place. */
export function keepOriginals(body: Y.XmlFragment): () => void {
  const observe = (events: Y.YEvent<Y.XmlFragment>[], { local, origin }: Y.Transaction): void => {
    if (!local || origin instanceof Y.UndoManager) return;
    const written = events
      .flatMap((event) => (event instanceof Y.YXmlEvent ? [...event.changes.added] : []))
      .flatMap((item) => item.content.getContent().flatMap(placeholdersIn));
    // Later, since the editor ignores changes while it is writing. Under the same origin, so that one undo takes both.
    if (written.length > 0) queueMicrotask(() => body.doc?.transact(() => written.forEach(putBack), origin));
  };
  body.observeDeep(observe);
  return () => body.unobserveDeep(observe);
}

/** Keeps an editor from deleting, for everyone, what its schema does not know. */
export function keepUnknown(body: Y.XmlFragment): Extension {
  return Extension.create({
    name: "keepUnknown",
    onBeforeCreate() {
      tolerateUnknown(this.editor.schema);
      this.editor.on("destroy", keepOriginals(body));
    },
  });
}
