import type { Editor } from "@tiptap/core";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { isAllowedLink } from "@/lib/editor/links";
import { LineForm } from "./line-form";

function addressOf(typed: string): string {
  if (/^[^\s@:/]+@[\w-]+(\.[\w-]+)+$/.test(typed)) return `mailto:${typed}`;
  return /^[\w-]+(\.[\w-]+)+(:\d+)?([/?#]|$)/.test(typed) ? `https://${typed}` : typed;
}

/** Links the selection, or changes the link that the caret is in. An empty address removes it. */
export function LinkForm({ editor, onDone }: { editor: Editor; onDone: () => void }): ReactNode {
  const link = (typed: string): boolean => {
    const href = addressOf(typed);
    if (!isAllowedLink(href)) {
      toast.error("A link must start with https://, http://, mailto: or a slash.");
      return false;
    }
    const { from, to, empty } = editor.state.selection;
    const chain = empty ? editor.chain().extendMarkRange("link") : editor.chain();
    (href ? chain.setLink({ href }) : chain.unsetLink()).setTextSelection({ from, to }).run();
    return true;
  };
  return (
    <LineForm
      editor={editor}
      label="Link address"
      placeholder="Paste a link, then Enter"
      value={textAttribute(editor.getAttributes("link"), "href")}
      onSubmit={link}
      onDone={onDone}
    />
  );
}
