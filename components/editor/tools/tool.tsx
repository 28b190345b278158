import type { ChainedCommands, Editor } from "@tiptap/core";
import type { Node } from "@tiptap/pm/model";
import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "../../ui/icon-button";

/** The node that a toolbar is for. */
export interface ToolsProps {
  editor: Editor;
  node: Node;
}

interface Props {
  editor: Editor;
  icon: LucideIcon;
  label: string;
  pressed?: boolean;
  apply: (chain: ChainedCommands) => ChainedCommands;
}

/** A button that edits the document and hands the focus back to it. */
export function Tool({ editor, icon, label, pressed, apply }: Props): ReactNode {
  const run = (): void => {
    apply(editor.chain()).run();
    editor.view.focus();
  };
  return <IconButton icon={icon} label={label} aria-pressed={pressed} onClick={run} />;
}

export function ToolSeparator(): ReactNode {
  return <span className="mx-0.5 h-5 w-px self-center bg-line" />;
}
