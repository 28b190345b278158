import type { Editor } from "@tiptap/core";
import type { Transaction } from "@tiptap/pm/state";
import { insertPoint } from "@tiptap/pm/transform";
import { checkRoomFileSize, FILES_PATH, type RoomFileView } from "@/lib/editor/file-address";
import { postFile } from "../../api/post-file";
import { element } from "../element";
import { toast } from "../../ui/toast";
import { setMarker, uploadMarkers } from "./upload-markers";

export interface FileHome {
  workspace: string;
  roomId: string;
}

/** Gives the position after what it inserted. */
function insertFile(tr: Transaction, at: number, { address, name, size, mediaType }: RoomFileView): number {
  const { schema } = tr.doc.type;
  const $at = tr.doc.resolve(at);
  const inCode = $at.parent.type.spec.code;
  let node = mediaType.startsWith("image/")
    ? schema.node("image", { src: address, alt: name.replace(/\.\w+$/, "") })
    : schema.node("attachment", { href: address, name, size });
  if (node.isInline && (inCode || !$at.parent.inlineContent)) node = schema.node("paragraph", null, node);
  const point = inCode ? $at.after() : (insertPoint(tr.doc, at, node.type) ?? at);
  return tr.insert(point, node).mapping.map(Math.max(at, point));
}

/** Sends the files in turn, and puts each in the document once the server has it. */
export async function uploadFiles(editor: Editor, home: FileHome, files: File[], at: number): Promise<void> {
  const cancelled = new AbortController();
  const { signal } = cancelled;
  const cancel = (): void => cancelled.abort();
  const label = element("span", {});
  const progress = element("progress", { ariaLabel: "Upload", value: 0 });
  const button = element("button", { type: "button", onclick: cancel }, "Cancel");
  const marker = element("span", { className: "uploading" }, label, progress, button);
  const onProgress = (done: number): void => void (progress.value = done);

  async function upload(file: File): Promise<void> {
    checkRoomFileSize(file.name, file.size);
    label.textContent = file.name;
    onProgress(0);
    const url = `${FILES_PATH}?${new URLSearchParams({ room: home.roomId, name: file.name }).toString()}`;
    const stored = await postFile<RoomFileView>(url, home.workspace, file, { signal, onProgress });
    if (editor.isDestroyed) throw new Error("You left the room before it arrived.");
    if (!stored) return;
    const { tr } = editor.state;
    const end = insertFile(tr, uploadMarkers.getState(editor.state)?.get(marker) ?? 0, stored);
    editor.view.dispatch(setMarker(tr, marker, end));
  }

  editor.view.dispatch(setMarker(editor.state.tr, marker, at));
  editor.on("destroy", cancel);
  window.addEventListener("beforeunload", (event) => event.preventDefault(), { signal });
  for (const file of files) {
    if (signal.aborted) break;
    await upload(file).catch((error: unknown) => {
      toast.error(`${file.name} was not added`, { description: error instanceof Error ? error.message : undefined });
    });
  }
  cancel();
  editor.off("destroy", cancel);
  if (!editor.isDestroyed) editor.view.dispatch(setMarker(editor.state.tr, marker, null));
}
