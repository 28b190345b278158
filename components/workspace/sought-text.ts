export interface Sought {
  roomId: string;
  /** The part of a snippet that matched, as it is written there. */
  words: string;
}

let sought: Sought | undefined;
const listeners = new Set<() => void>();

/** Handed over in memory, since the words may be sealed content and an address is kept in the browser's history. */
export function seek(next: Sought | undefined): void {
  sought = next;
  listeners.forEach((listener) => listener());
}

export function currentSought(): Sought | undefined {
  return sought;
}

export function onSeek(listener: () => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}
