import type { Editor } from "@tiptap/core";
import { NodeSelection } from "@tiptap/pm/state";
import type { EditorView } from "@tiptap/pm/view";
import { GripVertical, Plus } from "lucide-react";
import { type DragEvent, type ReactNode, useEffect, useState } from "react";

const HANDLE_HEIGHT_PX = 24;

interface Hovered {
  block: HTMLElement;
  top: number;
  left: number;
}

/** The innermost list item, or else the top-level block. Whatever is inside a table moves with it. */
function blockAround({ dom }: EditorView, target: EventTarget | null): HTMLElement | null {
  if (!(target instanceof Element) || target === dom) return null;
  return target.closest<HTMLElement>("li:not(.plain *, table *), .prose > :not(.ProseMirror-widget)");
}

function positionOf(view: EditorView, block: HTMLElement): number | undefined {
  if (!block.parentNode || !view.dom.contains(block)) return undefined;
  const at = view.posAtDOM(block.parentNode, Array.from(block.parentNode.childNodes).indexOf(block));
  return view.nodeDOM(at) === block ? at : undefined;
}

/** Beside the block's first line, within the element that holds the document and this handle. */
function placeBeside(block: HTMLElement, frame: Element): Hovered {
  const origin = frame.getBoundingClientRect();
  const { top } = block.getBoundingClientRect();
  const list = block.matches("li") ? block.parentElement : null;
  const left = list?.matches(":dir(ltr)") ? list.getBoundingClientRect().left - origin.left : 0;
  const lineHeight = parseFloat(getComputedStyle(block).lineHeight) || HANDLE_HEIGHT_PX;
  return { block, left, top: top - origin.top + (lineHeight - HANDLE_HEIGHT_PX) / 2 };
}

function useHovered(editor: Editor): Hovered | undefined {
  const [hovered, setHovered] = useState<Hovered>();
  useEffect(() => {
    const { view } = editor;
    const frame = view.dom.closest("[data-editor-frame]");
    if (!frame) return;
    const hide = (): void => setHovered(undefined);
    const follow = ({ target, buttons }: MouseEvent): void => {
      // On the way from an item to its handle, the pointer crosses the margin of the item's list.
      if (buttons !== 0 || (target instanceof Element && target.matches("ul, ol"))) return;
      const block = blockAround(view, target);
      if (block) setHovered(placeBeside(block, frame));
    };
    const ended = new AbortController();
    const { signal } = ended;
    view.dom.addEventListener("mouseover", follow, { signal });
    view.dom.addEventListener("mouseup", follow, { signal });
    view.dom.addEventListener("keydown", hide, { signal });
    view.dom.addEventListener("drop", () => setTimeout(hide), { signal });
    frame.closest("article")?.addEventListener("mouseleave", hide, { signal });
    return () => ended.abort();
  }, [editor]);
  return hovered;
}

const button = "flex h-6 items-center justify-center rounded text-muted hover:bg-hover hover:text-ink";

/** Drags the block under the pointer. A click selects the block, which brings up its toolbar. */
export function DragHandle({ editor }: { editor: Editor }): ReactNode {
  const hovered = useHovered(editor);
  if (!hovered) return null;
  const { block, top, left } = hovered;

  const select = (): NodeSelection | undefined => {
    const { view, state } = editor;
    const at = positionOf(view, block);
    if (at === undefined) return undefined;
    const selection = NodeSelection.create(state.doc, at);
    view.dispatch(state.tr.setSelection(selection));
    return selection;
  };
  const startDrag = (event: DragEvent): void => {
    const selection = select();
    if (!selection) return event.preventDefault();
    const { dom, text, slice } = editor.view.serializeForClipboard(selection.content());
    event.dataTransfer.setData("text/html", dom.innerHTML);
    event.dataTransfer.setData("text/plain", text);
    event.dataTransfer.effectAllowed = "copyMove";
    event.dataTransfer.setDragImage(block, 0, 0);
    setDragging(editor.view, { slice, move: true, node: selection });
  };
  const addBelow = (): void => {
    const at = positionOf(editor.view, block);
    if (at === undefined) return;
    const $inside = editor.state.doc.resolve(at);
    const end = $inside.posAtIndex($inside.index(0) + 1, 0);
    editor
      .chain()
      .insertContentAt(end, { type: "paragraph", content: [{ type: "text", text: "/" }] })
      .run();
    editor.view.focus();
  };
  return (
    <div data-editor-tools style={{ top, left }} className="absolute flex -translate-x-full print:hidden">
      <button
        type="button"
        tabIndex={-1}
        aria-label="Add a block below"
        title="Add a block below"
        className={`${button} w-5 max-sm:hidden`}
        onClick={addBelow}
      >
        <Plus />
      </button>
      {/* Firefox does not drag a button. */}
      <div
        role="button"
        aria-label="Drag to move, or click to select"
        title="Drag to move, or click to select"
        draggable
        className={`${button} w-4 cursor-grab sm:w-5`}
        onClick={() => select() && editor.view.focus()}
        onDragStart={startDrag}
        onDragEnd={() => setDragging(editor.view, null)}
      >
        <GripVertical />
      </div>
    </div>
  );
}

/** ProseMirror does the drop, and with `node` it removes the block even if the selection has changed meanwhile. */
function setDragging(view: EditorView, dragging: (EditorView["dragging"] & { node: NodeSelection }) | null): void {
  view.dragging = dragging;
}
