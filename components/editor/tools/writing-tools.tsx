import type { Editor } from "@tiptap/core";
import type { ReactNode } from "react";
import { ContextToolbar } from "./context-toolbar";
import { DragHandle } from "./drag-handle";

/** What a writer needs only after the first keystroke, and so loads after the editor. */
export function WritingTools({ editor }: { editor: Editor }): ReactNode {
  return (
    <>
      <ContextToolbar editor={editor} />
      <DragHandle editor={editor} />
    </>
  );
}
