import { Plugin, PluginKey, type Transaction } from "@tiptap/pm/state";
import { Decoration, DecorationSet } from "@tiptap/pm/view";

/** Where each upload under way will land, by the element that shows its progress. Only the uploader sees one. */
export const uploadMarkers = new PluginKey<Map<HTMLElement, number>>("uploadMarkers");

/** Puts a marker at a position in the transaction's result, or takes it away. */
export function setMarker(tr: Transaction, marker: HTMLElement, at: number | null): Transaction {
  return tr.setMeta(uploadMarkers, [marker, at]);
}

/** A colleague's edit arrives as a step over whole blocks, so the text that differs is the better guide. */
function follow(at: number, { before, doc, mapping }: Transaction): number {
  const mapped = mapping.mapResult(at, -1);
  if (!mapped.deletedAcross) return mapped.pos;
  if (at <= (before.content.findDiffStart(doc.content) ?? at)) return at;
  const end = before.content.findDiffEnd(doc.content);
  return end && at >= end.a ? at + end.b - end.a : mapped.pos;
}

export function uploadMarkersPlugin(): Plugin {
  return new Plugin({
    key: uploadMarkers,
    state: {
      init: () => new Map<HTMLElement, number>(),
      apply(tr, markers) {
        const next = new Map(Array.from(markers, ([marker, at]) => [marker, follow(at, tr)]));
        const change = tr.getMeta(uploadMarkers) as [HTMLElement, number | null] | undefined;
        if (!change) return next;
        const [marker, at] = change;
        if (at === null) next.delete(marker);
        else next.set(marker, at);
        return next;
      },
    },
    props: {
      decorations(state) {
        const widgets = Array.from(uploadMarkers.getState(state) ?? [], ([marker, at]) =>
          Decoration.widget(at, marker, { side: -1, stopEvent: () => true }),
        );
        return DecorationSet.create(state.doc, widgets);
      },
    },
  });
}
