import type { EditorEvents } from "@tiptap/core";
import { ChartColumn } from "lucide-react";
import dynamic from "next/dynamic";
import { type ReactNode, useEffect, useState } from "react";
import type { MenuItem } from "../menus/suggestion-menu";
import { useRoom } from "../room-state/room-context";

const LiveDialog = dynamic(async () => (await import("./form/live-dialog")).LiveDialog, { ssr: false });

const OPENS_FORM = "newLiveBlock";

export const liveBlockItem: MenuItem = {
  label: "Live block (chart, table or figure)",
  icon: ChartColumn,
  apply: (chain) => chain.setMeta(OPENS_FORM, true),
};

/** Opens the form when the slash menu asks for it. The block enters the document only once it is stored. */
export function NewLiveBlock(): ReactNode {
  const { editor } = useRoom();
  const [open, setOpen] = useState(false);
  useEffect(() => {
    const listener = ({ transaction }: EditorEvents["transaction"]): void => {
      if (transaction.getMeta(OPENS_FORM)) setOpen(true);
    };
    editor?.on("transaction", listener);
    return () => void editor?.off("transaction", listener);
  }, [editor]);
  if (!open || !editor) return null;
  const close = (id?: string): void => {
    setOpen(false);
    if (editor.isDestroyed) return;
    // Above the caret's line, so that writing goes on below the block.
    const { $from } = editor.state.selection;
    const at = $from.parent.isTextblock ? $from.before() : $from.pos;
    if (id) editor.view.dispatch(editor.state.tr.insert(at, editor.schema.node("liveBlock", { id })));
    editor.commands.focus();
  };
  return <LiveDialog onClose={close} />;
}
