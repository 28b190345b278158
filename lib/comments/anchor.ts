import * as Y from "yjs";

/** The id that Yjs gave one character or element. It never changes, whatever is typed around it. */
export interface ItemId {
  client: number;
  clock: number;
}

/** A stretch of a document, by its first and last characters. What is typed at either edge stays outside. */
export interface Anchor {
  first: ItemId;
  last: ItemId;
}

export interface TextPoint {
  text: Y.XmlText;
  index: number;
}

export interface TextSpan {
  start: TextPoint;
  end: TextPoint;
}

export function itemKey({ client, clock }: ItemId): string {
  return `${client}-${clock}`;
}

export function isSameAnchor(a: Anchor, b: Anchor): boolean {
  return itemKey(a.first) === itemKey(b.first) && itemKey(a.last) === itemKey(b.last);
}

function pointAt(body: Y.XmlFragment, item: ItemId, assoc: 0 | -1): TextPoint | undefined {
  const relative = Y.createRelativePositionFromJSON({ item, assoc });
  const found = body.doc && Y.createAbsolutePositionFromRelativePosition(relative, body.doc);
  if (!(found?.type instanceof Y.XmlText)) return undefined;
  const { _item: place } = found.type;
  return place && !place.deleted && Y.isParentOf(body, place) ? { text: found.type, index: found.index } : undefined;
}

/** Where the anchor is now. When the paragraph of one end is gone, what is left in the other's remains. */
export function resolveAnchor(body: Y.XmlFragment, { first, last }: Anchor): TextSpan | undefined {
  const [from, to] = [pointAt(body, first, 0), pointAt(body, last, -1)];
  const start = from ?? (to && { text: to.text, index: 0 });
  const end = to ?? (from && { text: from.text, index: from.text.length });
  if (!start || !end || (start.text === end.text && start.index >= end.index)) return undefined;
  return { start, end };
}

export function characterAt({ text, index }: TextPoint): ItemId | undefined {
  const { item } = Y.createRelativePositionFromTypeIndex(text, index);
  return item ? { client: item.client, clock: item.clock } : undefined;
}
