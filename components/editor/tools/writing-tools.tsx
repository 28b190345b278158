import type { Editor } from "@tiptap/core";
import type { ReactNode } from "react";
import { SelectionToolbar } from "../selection-toolbar";
import { ContextToolbar } from "./context-toolbar";
import { DragHandle } from "./drag-handle";

/** What a writer needs only after the first keystroke, and so loads after the editor. */
export function WritingTools({ editor, editable }: { editor: Editor; editable: boolean }): ReactNode {
  return (
    <>
      <SelectionToolbar editor={editor} />
      {editable && <ContextToolbar editor={editor} />}
      {editable && <DragHandle editor={editor} />}
    </>
  );
}
