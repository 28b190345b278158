import "./history.css";
import { Editor as ReactEditor, EditorContent } from "@tiptap/react";
import type { Editor } from "@tiptap/core";
import { EditorState, Plugin } from "@tiptap/pm/state";
import { DecorationSet } from "@tiptap/pm/view";
import { ChevronDown, ChevronUp } from "lucide-react";
import { type ReactNode, useMemo, useState, useSyncExternalStore } from "react";
import { tolerateUnknown } from "@/lib/editor/tolerant-schema";
import { compare } from "@/lib/history/compare";
import type { Tree } from "@/lib/editor/tree";
import { RoomBlocks } from "../blocks/room-blocks";
import { useRoom } from "../room-state/room-context";
import { IconButton } from "../ui/icon-button";
import { changeStarts, decorationOf, drawCompared } from "./draw-compared";

interface Viewer {
  editor: Editor;
  starts: number[];
}

/** Borrows the room's own nodes and their views, and none of its behaviour. */
function openViewer(room: Editor, before: Tree[], after: Tree[]): Viewer {
  const editor = new ReactEditor({
    extensions: room.extensionManager.extensions.filter(({ type }) => type !== "extension"),
    editable: false,
    editorProps: { attributes: { class: "prose", role: "document", "aria-label": "Compared text" } },
  });
  const { nodes, ranges } = drawCompared(tolerateUnknown(editor.schema), compare(before, after));
  const doc = nodes.length > 0 ? editor.schema.topNodeType.create(null, nodes) : editor.state.doc;
  const decorations = DecorationSet.create(doc, ranges.map(decorationOf));
  const plugins = [
    new Plugin({ props: { decorations: () => decorations }, filterTransaction: ({ docChanged }) => !docChanged }),
    ...room.state.plugins.map(({ props: { nodeViews } }) => new Plugin({ props: { nodeViews } })),
  ];
  editor.view.updateState(EditorState.create({ doc, plugins }));
  return { editor, starts: changeStarts(ranges) };
}

function viewerSlot(open: () => Viewer | null): {
  open: (onOpened: () => void) => () => void;
  current: () => Viewer | null;
} {
  let viewer: Viewer | null = null;
  return {
    open(onOpened) {
      viewer = open();
      onOpened();
      return () => viewer?.editor.destroy();
    },
    current: () => viewer,
  };
}

function Steps({ editor, starts }: Viewer): ReactNode {
  const [shown, setShown] = useState<number>();
  const show = (by: 1 | -1): void => {
    const index = ((shown ?? (by > 0 ? -1 : 0)) + by + starts.length) % starts.length;
    setShown(index);
    const at = starts[index] ?? 0;
    const node = editor.view.nodeDOM(at) ?? editor.view.domAtPos(at).node;
    (node instanceof Element ? node : node.parentElement)?.scrollIntoView({ block: "center" });
  };
  const count = `${starts.length} ${starts.length === 1 ? "change" : "changes"}`;
  return (
    <div className="flex min-h-10 flex-wrap items-center gap-x-3 border-b px-4 text-[13px] text-muted">
      <span role="status" className="grow">
        {starts.length === 0 ? "No differences" : shown === undefined ? count : `${shown + 1} of ${count}`}
      </span>
      {starts.length > 0 && (
        <>
          <span aria-hidden className="flex gap-2 text-ink">
            <ins data-change="added">Added</ins>
            <del data-change="removed">Removed</del>
          </span>
          <span className="flex">
            <IconButton icon={ChevronUp} size="sm" label="Previous change" onClick={() => show(-1)} />
            <IconButton icon={ChevronDown} size="sm" label="Next change" onClick={() => show(1)} />
          </span>
        </>
      )}
    </div>
  );
}

/**
 * `after` as the room would draw it, with its differences from `before` marked. Sealed and live blocks are drawn by
 * id, as this reader may see them now (P6).
 */
export function ComparedText({ before, after }: { before?: Tree[]; after: Tree[] }): ReactNode {
  const { room, editor } = useRoom();
  const slot = useMemo(
    () => viewerSlot(() => editor && openViewer(editor, before ?? after, after)),
    [editor, before, after],
  );
  const viewer = useSyncExternalStore(slot.open, slot.current);
  return (
    <div className="rounded-lg border bg-canvas">
      {viewer && before && <Steps key={viewer.editor.instanceId} {...viewer} />}
      <div
        tabIndex={0}
        role="region"
        aria-label="Text"
        className="h-[46dvh] overflow-y-auto rounded-b-lg px-4 py-2 sm:px-8"
      >
        <RoomBlocks roomId={room.id} canEdit={false}>
          <EditorContent editor={viewer?.editor ?? null} className="mx-auto max-w-reading" />
        </RoomBlocks>
      </div>
    </div>
  );
}
