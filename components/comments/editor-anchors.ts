import type { EditorState } from "@tiptap/pm/state";
import {
  absolutePositionToRelativePosition,
  relativePositionToAbsolutePosition,
  ySyncPluginKey,
} from "@tiptap/y-tiptap";
import * as Y from "yjs";
import { type Anchor, type ItemId, resolveAnchor, type TextPoint } from "@/lib/comments/anchor";

/** Positions in the editor. */
export interface Range {
  from: number;
  to: number;
}

export function bodyOf(state: EditorState): Y.XmlFragment | undefined {
  return ySyncPluginKey.getState(state)?.type;
}

/** Whether the transaction shows a change to the shared document: someone else's, or an undo. */
export function comesFromYjs(transaction: { getMeta(key: typeof ySyncPluginKey): unknown }): boolean {
  return transaction.getMeta(ySyncPluginKey) !== undefined;
}

function characterBefore(state: EditorState, position: number): ItemId | undefined {
  const sync = ySyncPluginKey.getState(state);
  const item = sync && absolutePositionToRelativePosition(position, sync.type, sync.binding.mapping).item;
  return item ? { client: item.client, clock: item.clock } : undefined;
}

/** Undefined for a range without words. */
export function anchorOfRange(state: EditorState, { from, to }: Range): Anchor | undefined {
  const words: Range[] = [];
  state.doc.nodesBetween(from, to, ({ text, nodeSize }, at) => {
    const part = { from: Math.max(from, at), to: Math.min(to, at + nodeSize) };
    if (text?.slice(part.from - at, part.to - at).trim()) words.push(part);
  });
  const [head, tail] = [words[0], words.at(-1)];
  const [first, last] = [head && characterBefore(state, head.from + 1), tail && characterBefore(state, tail.to)];
  return first && last && { first, last };
}

export function rangeOfAnchor(state: EditorState, anchor: Anchor): Range | undefined {
  const sync = ySyncPluginKey.getState(state);
  const span = sync && resolveAnchor(sync.type, anchor);
  if (!sync?.type.doc || !span) return undefined;
  const { doc } = sync.type;
  const positionOf = ({ text, index }: TextPoint): number | null =>
    relativePositionToAbsolutePosition(
      doc,
      sync.type,
      Y.createRelativePositionFromTypeIndex(text, index),
      sync.binding.mapping,
    );
  const [from, to] = [positionOf(span.start), positionOf(span.end)];
  if (from === null || to === null || from >= to || to > state.doc.content.size) return undefined;
  return state.doc.textBetween(from, to).trim() ? { from, to } : undefined;
}

/** The Yjs id of the element at a position. */
export function elementAt(state: EditorState, position: number): ItemId | undefined {
  const node = state.doc.nodeAt(position);
  for (const [type, mapped] of ySyncPluginKey.getState(state)?.binding.mapping ?? []) {
    if (mapped === node) return type._item?.id;
  }
  return undefined;
}
