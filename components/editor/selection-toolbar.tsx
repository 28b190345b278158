import type { ChainedCommands, Editor } from "@tiptap/core";
import { keydownHandler } from "@tiptap/pm/keymap";
import { type Selection, TextSelection } from "@tiptap/pm/state";
import { useEditorState } from "@tiptap/react";
import { BubbleMenu, type BubbleMenuProps } from "@tiptap/react/menus";
import { Bold, Code, Heading, Italic, Link, List, Strikethrough, TextQuote, Unlink } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { allows } from "@/lib/room-roles";
import { CommentButton } from "../comments/comment-button";
import { useRoom } from "../room-state/room-context";
import { AskButton } from "../suggestions/ask-button";
import { IconButton } from "../ui/icon-button";
import { LinkForm } from "./link-form";

const marks = [
  { mark: "bold", label: "Bold", icon: Bold },
  { mark: "italic", label: "Italic", icon: Italic },
  { mark: "strike", label: "Strikethrough", icon: Strikethrough },
  { mark: "code", label: "Code", icon: Code },
];

const isTextSelected = (editor: Editor, selection: Selection): boolean =>
  selection instanceof TextSelection && !selection.empty && !editor.isActive("codeBlock");

const shouldShow: BubbleMenuProps["shouldShow"] = ({ editor, element, state: { selection } }) =>
  (editor.isFocused || element.contains(document.activeElement)) &&
  selection instanceof TextSelection &&
  !selection.empty;

const blocks = [
  {
    label: "Heading",
    icon: Heading,
    node: "heading",
    apply: (chain: ChainedCommands) => chain.toggleHeading({ level: 2 }),
  },
  {
    label: "Bulleted list",
    icon: List,
    node: "bulletList",
    apply: (chain: ChainedCommands) => chain.toggleBulletList(),
  },
  { label: "Quote", icon: TextQuote, node: "blockquote", apply: (chain: ChainedCommands) => chain.toggleBlockquote() },
];

/** With text selected, Ctrl+K or ⌘K links it. Otherwise the key is the search's. */
function useLinkKey(editor: Editor, setLinking: (linking: boolean) => void): void {
  useEffect(() => {
    const { dom } = editor.view;
    const onKeyDown = keydownHandler({
      "Mod-k": (state) => editor.isEditable && isTextSelected(editor, state.selection),
    });
    const listen = (event: KeyboardEvent): void => {
      if (event.target !== dom || !onKeyDown(editor.view, event)) return;
      event.preventDefault();
      setLinking(true);
    };
    dom.addEventListener("keydown", listen);
    return () => dom.removeEventListener("keydown", listen);
  }, [editor, setLinking]);
}

export function SelectionToolbar({ editor }: { editor: Editor }): ReactNode {
  const [linking, setLinking] = useState(false);
  const active = useEditorState({
    editor,
    selector: () =>
      [...marks.map(({ mark }) => mark), ...blocks.map(({ node }) => node), "link"].filter((name) =>
        editor.isActive(name),
      ),
  });
  useLinkKey(editor, setLinking);
  const canFormat = useEditorState({ editor, selector: () => editor.isEditable && !editor.isActive("codeBlock") });
  const { access } = useRoom().room;
  if (!allows(access, "commenter")) return null;
  return (
    <BubbleMenu
      editor={editor}
      shouldShow={shouldShow}
      updateDelay={0}
      data-editor-tools
      role="group"
      aria-label="Formatting"
      className="floating flex max-w-[calc(100vw-1rem)] flex-wrap gap-0.5 p-1"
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
          {blocks.map(({ label, icon, node, apply }) => (
            <IconButton
              key={node}
              icon={icon}
              label={label}
              aria-pressed={active.includes(node)}
              className="max-sm:hidden"
              onClick={() => apply(editor.chain().focus()).run()}
            />
          ))}
          <CommentButton />
        </>
      )}
    </BubbleMenu>
  );
}
