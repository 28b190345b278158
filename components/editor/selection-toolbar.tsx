import type { Editor } from "@tiptap/core";
import { TextSelection } from "@tiptap/pm/state";
import { useEditorState } from "@tiptap/react";
import { BubbleMenu, type BubbleMenuProps } from "@tiptap/react/menus";
import { Bold, Code, Italic, Link, Strikethrough, Unlink } from "lucide-react";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { isAllowedLink } from "@/lib/editor/links";
import { allows } from "@/lib/room-roles";
import { CommentButton } from "../comments/comment-button";
import { useRoom } from "../rooms/room-context";
import { AskButton } from "../suggestions/ask-button";
import { Form } from "../ui/form";
import { IconButton } from "../ui/icon-button";
import { Input } from "../ui/input";

const marks = [
  { mark: "bold", label: "Bold", icon: Bold },
  { mark: "italic", label: "Italic", icon: Italic },
  { mark: "strike", label: "Strikethrough", icon: Strikethrough },
  { mark: "code", label: "Code", icon: Code },
];

const shouldShow: BubbleMenuProps["shouldShow"] = ({ editor, element, state: { selection } }) =>
  (editor.isFocused || element.contains(document.activeElement)) &&
  selection instanceof TextSelection &&
  !selection.empty;

function LinkForm({ editor, onDone }: { editor: Editor; onDone: () => void }): ReactNode {
  const link = (typed: string): void => {
    const href = /^[\w-]+(\.[\w-]+)+(:\d+)?([/?#]|$)/.test(typed) ? `https://${typed}` : typed;
    if (!isAllowedLink(href)) return void toast.error("A link must start with https://, http://, mailto: or a slash.");
    editor.chain().setLink({ href }).run();
    editor.view.focus();
  };
  return (
    <Form onSubmit={(text) => link(text("href").trim())}>
      <Input
        name="href"
        aria-label="Link address"
        placeholder="Paste a link, then Enter"
        required
        autoFocus
        autoComplete="off"
        onBlur={onDone}
        onKeyDown={({ key }) => key === "Escape" && editor.view.focus()}
      />
    </Form>
  );
}

export function SelectionToolbar({ editor }: { editor: Editor }): ReactNode {
  const [linking, setLinking] = useState(false);
  const active = useEditorState({
    editor,
    selector: () => [...marks.map(({ mark }) => mark), "link"].filter((mark) => editor.isActive(mark)),
  });
  const canFormat = useEditorState({ editor, selector: () => editor.isEditable && !editor.isActive("codeBlock") });
  const { access } = useRoom().room;
  if (!allows(access, "commenter")) return null;
  return (
    <BubbleMenu
      editor={editor}
      shouldShow={shouldShow}
      role="group"
      aria-label="Formatting"
      className="floating flex gap-0.5 p-1"
    >
      {allows(access, "editor") && !linking && <AskButton editor={editor} />}
      {!canFormat ? (
        <CommentButton alone />
      ) : linking ? (
        <LinkForm editor={editor} onDone={() => setLinking(false)} />
      ) : (
        <>
          {marks.map(({ mark, label, icon }) => (
            <IconButton
              key={mark}
              icon={icon}
              label={label}
              aria-pressed={active.includes(mark)}
              onClick={() => editor.chain().focus().toggleMark(mark).run()}
            />
          ))}
          {active.includes("link") ? (
            <IconButton icon={Unlink} label="Remove link" onClick={() => editor.chain().focus().unsetLink().run()} />
          ) : (
            <IconButton icon={Link} label="Link" onClick={() => setLinking(true)} />
          )}
          <CommentButton />
        </>
      )}
    </BubbleMenu>
  );
}
