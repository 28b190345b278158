import { type Editor, Extension, InputRule } from "@tiptap/core";
import { Plugin } from "@tiptap/pm/state";
import { isAllowedImage } from "@/lib/editor/links";
import { element } from "../element";
import { adoptFiles, type CopyFiles } from "./adopt-files";
import { attachmentView, imageView } from "./file-views";
import { type FileHome, uploadFiles } from "./upload-files";
import { uploadMarkersPlugin } from "./upload-markers";

const choosers = new WeakMap<object, HTMLElement>();

declare module "@tiptap/core" {
  interface Commands<ReturnType> {
    roomFiles: {
      /** Opens the browser's file chooser, and uploads what is chosen to where the caret is. */
      chooseFiles: (accept?: string) => ReturnType;
    };
  }
}

/** Word processors put an image's bytes in the HTML that they copy. A document holds only addresses. */
function embeddedImages(html: string): File[] {
  return Array.from(html.matchAll(/\ssrc="data:image\/(\w+)[\w+]*;base64,((?:[a-z\d+/])+)={0,2}"/gi)).flatMap(
    ([, kind = "", base64 = ""]) =>
      base64.length % 4 === 1 ? [] : new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], `image.${kind}`),
  );
}

function filesPlugin(editor: Editor, home: FileHome, copyFiles: CopyFiles): Plugin {
  const upload = (files: File[], at = editor.state.selection.to): void => void uploadFiles(editor, home, files, at);
  return new Plugin({
    props: {
      nodeViews: { image: imageView, attachment: attachmentView },
      handlePaste(view, { clipboardData: data }) {
        if (!data) return false;
        const html = data.getData("text/html");
        // Spreadsheets and word processors add a picture of the text that was copied.
        if (data.files.length > 0 && !(html && data.getData("text/plain").trim())) {
          view.dispatch(view.state.tr.deleteSelection());
          upload(Array.from(data.files));
          return true;
        }
        const images = embeddedImages(html);
        if (images.length > 0) queueMicrotask(() => upload(images));
        return false;
      },
      handleDrop(view, { dataTransfer, clientX: left, clientY: top }, _slice, moved) {
        if (moved || !dataTransfer?.files.length) return false;
        upload(Array.from(dataTransfer.files), view.posAtCoords({ left, top })?.pos);
        return true;
      },
      transformPasted(slice) {
        void adoptFiles(editor, slice.content, copyFiles);
        return slice;
      },
    },
  });
}

/** Draws images and attachments, and uploads the files that are pasted, dropped or chosen. */
export function roomFiles(home: FileHome, copyFiles: CopyFiles): Extension {
  return Extension.create({
    name: "roomFiles",
    // Before the link's rule for `[words](address)`.
    priority: 1020,
    addCommands: () => ({
      chooseFiles:
        (accept = "") =>
        ({ editor, dispatch }) => {
          const input = element("input", { type: "file", multiple: true, accept });
          input.onchange = () =>
            void uploadFiles(editor, home, Array.from(input.files ?? []), editor.state.selection.to);
          if (!dispatch) return true;
          // An input that nothing refers to can be collected while its dialog is open.
          choosers.set(editor, input);
          input.click();
          return true;
        },
    }),
    addInputRules: () => [
      new InputRule({
        find: /!\[([^\]]*)\]\((\S+)\)$/,
        handler({ state: { tr, schema }, range, match: [, alt, src] }) {
          if (!isAllowedImage(src)) return null;
          tr.replaceWith(range.from, range.to, schema.node("image", { src, alt }));
          return undefined;
        },
      }),
    ],
    addProseMirrorPlugins() {
      return [filesPlugin(this.editor, home, copyFiles), uploadMarkersPlugin()];
    },
  });
}
