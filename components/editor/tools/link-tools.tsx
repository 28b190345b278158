import { Copy, Pencil, Unlink } from "lucide-react";
import { type ReactNode, useState } from "react";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { IconButton } from "../../ui/icon-button";
import { copyAndSay } from "../copy-and-say";
import { LinkForm } from "../link-form";
import { openLink } from "../open-link";
import { Tool, type ToolsProps } from "./tool";

export function LinkTools({ editor }: ToolsProps): ReactNode {
  const [editing, setEditing] = useState(false);
  const href = textAttribute(editor.getAttributes("link"), "href");
  if (editing) return <LinkForm editor={editor} onDone={() => setEditing(false)} />;
  return (
    <>
      <button type="button" title={href} className="link max-w-56 truncate px-2" onClick={() => openLink(editor, href)}>
        <span className="sr-only">Open </span>
        {href}
      </button>
      <IconButton icon={Pencil} label="Edit link" onClick={() => setEditing(true)} />
      <IconButton icon={Copy} label="Copy link" onClick={() => void copyAndSay(href, "Link copied.")} />
      <Tool editor={editor} icon={Unlink} label="Remove link" apply={(chain) => chain.unsetLink()} />
    </>
  );
}
