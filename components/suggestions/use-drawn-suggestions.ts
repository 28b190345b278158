import type { Editor } from "@tiptap/core";
import { Decoration, DecorationSet } from "@tiptap/pm/view";
import { useEffect, useState } from "react";
import type * as Y from "yjs";
import type { Obstacle, SuggestionView } from "@/lib/suggestions/suggestion";
import { drawChange } from "./draw-changes";
import { drawSuggestions } from "./editor-link";
import { type Laid, layOut } from "./lay-out";

export interface Drawn {
  view: SuggestionView;
  /** Why it no longer applies. */
  obstacle: Obstacle | undefined;
  /** The element below its span, for its card. */
  slot: HTMLElement;
}

const obstacleOf = ({ merge }: Laid): Obstacle | undefined =>
  merge && "obstacle" in merge ? merge.obstacle : undefined;

function newSlot(): HTMLElement {
  const slot = document.createElement("div");
  slot.className = "plain";
  slot.dataset.suggested = "card";
  return slot;
}

/** Keeps the diffs in the editor true to the text, and gives the suggestions in reading order. */
export function useDrawnSuggestions(editor: Editor, body: Y.XmlFragment, views: SuggestionView[]): Drawn[] {
  const [slots] = useState(() => new Map<string, HTMLElement>());
  const [drawn, setDrawn] = useState<Drawn[]>([]);
  useEffect(() => {
    let laid: Laid[] = [];
    let [shown, isOver] = ["", false];
    const slotOf = (id: string): HTMLElement => slots.get(id) ?? slots.set(id, newSlot()).get(id) ?? newSlot();

    function draw(): void {
      // An input method loses its place when the text around it is redrawn.
      if (isOver || editor.isDestroyed || editor.view.composing) return;
      const { doc } = editor.state;
      laid = layOut(doc, body, views, laid);
      const decorations = laid.flatMap(({ view: { id }, from, to, merge }, index) => [
        ...(merge && "changes" in merge ? merge.changes.flatMap((change) => drawChange(doc, change, from, id)) : []),
        Decoration.widget(to, () => slotOf(id), {
          key: id,
          side: 2 + index,
          stopEvent: () => true,
          ignoreSelection: true,
        }),
      ]);
      drawSuggestions(editor, DecorationSet.create(doc, decorations));
      const standing = laid.map((each) => `${each.view.id} ${obstacleOf(each) ?? ""}`).join();
      if (standing !== shown)
        setDrawn(laid.map((each) => ({ view: each.view, obstacle: obstacleOf(each), slot: slotOf(each.view.id) })));
      shown = standing;
    }

    // By then the editor and the Yjs document agree, whichever changed first, and nothing has been painted.
    const drawSoon = (): void => queueMicrotask(draw);
    const afterComposing = (): void => void setTimeout(draw, 50);
    const { dom } = editor.view;
    drawSoon();
    body.observeDeep(drawSoon);
    dom.addEventListener("compositionend", afterComposing);
    return () => {
      isOver = true;
      body.unobserveDeep(drawSoon);
      dom.removeEventListener("compositionend", afterComposing);
    };
  }, [editor, body, views, slots]);
  useEffect(
    () => () => {
      if (!editor.isDestroyed) drawSuggestions(editor, DecorationSet.empty);
    },
    [editor],
  );
  return drawn;
}
