import { autoUpdate, flip, limitShift, offset, type Placement, shift, useFloating } from "@floating-ui/react-dom";
import { type Editor, getMarkRange } from "@tiptap/core";
import type { Node } from "@tiptap/pm/model";
import { NodeSelection, TextSelection } from "@tiptap/pm/state";
import { useEditorState } from "@tiptap/react";
import { type ComponentType, type ReactNode, useEffect, useLayoutEffect, useState } from "react";
import { BlockTools } from "./block-tools";
import { CalloutTools } from "./callout-tools";
import { CodeTools } from "./code-tools";
import { FileTools } from "./file-tools";
import { LinkTools } from "./link-tools";
import { TableTools } from "./table-tools";
import type { ToolsProps } from "./tool";

interface Toolbar {
  label: string;
  Tools: ComponentType<ToolsProps>;
  placement: Placement;
}

const link: Toolbar = { label: "Link", Tools: LinkTools, placement: "bottom-start" };
const file: Toolbar = { label: "File", Tools: FileTools, placement: "top-start" };
const block: Toolbar = { label: "Block", Tools: BlockTools, placement: "top-start" };
const aroundCaret: Record<string, Toolbar> = {
  codeBlock: { label: "Code", Tools: CodeTools, placement: "top-end" },
  table: { label: "Table", Tools: TableTools, placement: "top-end" },
  callout: { label: "Callout", Tools: CalloutTools, placement: "top-end" },
};

interface Context {
  toolbar: Toolbar;
  node: Node;
  at: number;
  /** Of the selection, on which a toolbar's buttons depend too. */
  head: number;
}

function contextOf({ state: { selection, schema } }: Editor): Context | null {
  const { $from, head, empty } = selection;
  if (selection instanceof NodeSelection) {
    const { node, from: at } = selection;
    return { toolbar: ["image", "attachment"].includes(node.type.name) ? file : block, node, at, head };
  }
  // Selected text has the selection toolbar.
  if (selection instanceof TextSelection && !empty && !$from.parent.type.spec.code) return null;
  const linked = empty && schema.marks.link?.isInSet($from.marks()) && getMarkRange($from, schema.marks.link);
  if (linked) return { toolbar: link, node: $from.parent, at: linked.from, head };
  for (let depth = $from.depth; depth > 0; depth--) {
    const toolbar = aroundCaret[$from.node(depth).type.name];
    if (toolbar) return { toolbar, node: $from.node(depth), at: $from.before(depth), head };
  }
  return null;
}

const isSame = (a: Context | null, b: Context | null): boolean =>
  a?.toolbar === b?.toolbar && a?.node === b?.node && a?.at === b?.at && a?.head === b?.head;

/** Whether the person is in the document, in its toolbars, or in a dialog that one of them opened. */
function useIsWriting(editor: Editor): boolean {
  const [isWriting, setIsWriting] = useState(editor.isFocused);
  useEffect(() => {
    const look = ({ target }: Event): void => {
      if (!(target instanceof Element) || target.closest("[role=dialog]")) return;
      setIsWriting(target.closest(".prose, [data-editor-tools]") !== null && !target.closest(".plain"));
    };
    const ended = new AbortController();
    for (const type of ["focusin", "pointerdown"]) document.addEventListener(type, look, { signal: ended.signal });
    return () => ended.abort();
  }, []);
  return isWriting;
}

/** Clear of the room's bar. */
const padding = { top: 56, left: 8, right: 8, bottom: 8 };

function FloatingTools({ editor, context }: { editor: Editor; context: Context }): ReactNode {
  const { label, Tools, placement } = context.toolbar;
  const {
    refs: { setReference, setFloating },
    floatingStyles,
  } = useFloating({
    placement,
    whileElementsMounted: autoUpdate,
    // Beside a block that is taller than the window, it stays in sight.
    middleware: [
      offset(4),
      placement === "bottom-start" && flip(),
      shift({ padding, crossAxis: true, limiter: limitShift() }),
    ],
  });
  useLayoutEffect(() => {
    const drawn = editor.view.nodeDOM(context.at);
    setReference(drawn instanceof Element ? drawn : (drawn?.parentElement ?? null));
  }, [editor, context, setReference]);
  return (
    <div ref={setFloating} style={floatingStyles} className="z-10 print:hidden">
      <div
        role="group"
        aria-label={label}
        data-editor-tools
        className="floating flex w-max items-center gap-0.5 p-1"
        onKeyDown={({ key }) => key === "Escape" && editor.view.focus()}
      >
        <Tools editor={editor} node={context.node} />
      </div>
    </div>
  );
}

/** The controls of the link, table, code or callout that the caret is in, or of the selected block. */
export function ContextToolbar({ editor }: { editor: Editor }): ReactNode {
  const context = useEditorState({ editor, selector: () => contextOf(editor), equalityFn: isSame });
  const isWriting = useIsWriting(editor);
  return isWriting && context && <FloatingTools key={context.toolbar.label} editor={editor} context={context} />;
}
