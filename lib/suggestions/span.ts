import * as Y from "yjs";
import type { Span } from "./suggestion";

export function encodePosition(position: Y.RelativePosition): string {
  return btoa(String.fromCharCode(...Y.encodeRelativePosition(position)));
}

/** Undefined for bytes that are no position, and for a position outside the body or in text that has not arrived. */
export function findPosition(body: Y.XmlFragment, encoded: string): Y.AbsolutePosition | undefined {
  try {
    const position = Y.decodeRelativePosition(Uint8Array.from(atob(encoded), (byte) => byte.charCodeAt(0)));
    // Looking up an unknown name would add a type of that name to the document.
    if (!body.doc || (position.tname !== null && position.tname !== Y.findRootTypeKey(body))) return undefined;
    // An undo is followed only in the browser that made it, and every side must find the same place.
    return Y.createAbsolutePositionFromRelativePosition(position, body.doc, false) ?? undefined;
  } catch {
    return undefined;
  }
}

/** The blocks from index `from` up to, and without, `to`. */
export function spanOf(body: Y.XmlFragment, from: number, to: number): Span {
  return {
    start: encodePosition(Y.createRelativePositionFromTypeIndex(body, from, -1)),
    end: encodePosition(Y.createRelativePositionFromTypeIndex(body, to)),
  };
}

/** Above the empty line, if there is one, that people go on writing in. */
function endOf(body: Y.XmlFragment): number {
  const last = body.length > 0 ? body.get(body.length - 1) : undefined;
  const isBlank =
    last instanceof Y.XmlElement &&
    last.nodeName === "paragraph" &&
    last.toArray().every((child) => child instanceof Y.XmlText && child.length === 0);
  return body.length - (isBlank ? 1 : 0);
}

/** The indexes that a span has now. */
export function findSpan(body: Y.XmlFragment, span: Span): { from: number; to: number } {
  const [start, end] = span ? [findPosition(body, span.start), findPosition(body, span.end)] : [];
  if (!start || !end) return { from: endOf(body), to: endOf(body) };
  return { from: start.index, to: Math.max(start.index, end.index) };
}
