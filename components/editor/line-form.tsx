import type { Editor } from "@tiptap/core";
import type { ReactNode } from "react";
import { Form } from "../ui/form";
import { Input } from "../ui/input";

interface Props {
  editor: Editor;
  label: string;
  placeholder: string;
  value: string;
  /** Says whether it took the text. */
  onSubmit: (text: string) => boolean;
  onDone: () => void;
}

/** One field in place of a toolbar's buttons. Enter and Escape both lead back to the document. */
export function LineForm({ editor, label, placeholder, value, onSubmit, onDone }: Props): ReactNode {
  return (
    <Form className="w-72" onSubmit={(text) => onSubmit(text("line").trim()) && editor.view.focus()}>
      <Input
        name="line"
        aria-label={label}
        placeholder={placeholder}
        defaultValue={value}
        dir="auto"
        autoFocus
        autoComplete="off"
        onFocus={({ target }) => target.select()}
        onBlur={onDone}
        onKeyDown={({ key }) => key === "Escape" && editor.view.focus()}
      />
    </Form>
  );
}
