import type { Editor } from "@tiptap/core";
import type { Fragment, Node } from "@tiptap/pm/model";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { fileIdOf } from "@/lib/editor/file-address";
import { toast } from "../../ui/toast";

/** Copies files into this room, and gives each copy's address by the original's. */
export type CopyFiles = (addresses: string[]) => Promise<Record<string, string>>;

export const addressName = (node: Node): string => (node.type.name === "image" ? "src" : "href");

/** A file that is pasted from another room is copied, since this room's readers may not be that one's. */
export async function adoptFiles(editor: Editor, pasted: Fragment, copyFiles: CopyFiles): Promise<void> {
  const addresses = new Set<string>();
  pasted.descendants((node) => {
    const address = textAttribute(node.attrs, addressName(node));
    if (fileIdOf(address)) addresses.add(address);
  });
  if (addresses.size === 0) return;
  try {
    const copies = new Map(Object.entries(await copyFiles([...addresses])));
    if (editor.isDestroyed || copies.size === 0) return;
    const { tr, doc } = editor.state;
    doc.descendants((node, at) => {
      const copy = copies.get(textAttribute(node.attrs, addressName(node)));
      if (copy) tr.setNodeAttribute(at, addressName(node), copy);
    });
    editor.view.dispatch(tr.setMeta("addToHistory", false));
  } catch (error) {
    const description = error instanceof Error ? error.message : undefined;
    toast.error("The pasted files were not copied, so only readers of their own room see them", { description });
  }
}
