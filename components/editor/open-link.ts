import type { Editor } from "@tiptap/core";
import { isAllowedLink } from "@/lib/editor/links";
import { toast } from "../ui/toast";
import { showHeading } from "./headings";

export function openLink(editor: Editor, href: unknown): boolean {
  if (typeof href !== "string" || !href || !isAllowedLink(href)) return false;
  if (!href.startsWith("#")) window.open(href, "_blank", "noopener,noreferrer");
  else if (!showHeading(editor, href)) toast("This room has no such heading.");
  return true;
}

/** A reader's click opens a link. A writer's puts the caret in it, unless Ctrl or ⌘ is held. */
export function followLink(editor: Editor, event: MouseEvent): boolean {
  const link = event.target instanceof Element && event.target.closest("a:not([download], .plain *)");
  if (!link || (editor.isEditable && !event.ctrlKey && !event.metaKey)) return false;
  event.preventDefault();
  return openLink(editor, link.getAttribute("href"));
}
