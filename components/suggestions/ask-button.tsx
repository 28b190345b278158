import type { Editor } from "@tiptap/core";
import { Sparkles } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "../ui/icon-button";
import { askAboutSelection } from "./editor-link";

export function AskButton({ editor }: { editor: Editor }): ReactNode {
  return <IconButton icon={Sparkles} label="Edit with an agent" onClick={() => askAboutSelection(editor)} />;
}
