import { useSyncExternalStore } from "react";

/** The rooms for which this browser holds edits that the server refused, since their author can now only read. */
const refused = new Set<string>();
const listeners = new Set<() => void>();

export const isRefused = (roomId: string): boolean => refused.has(roomId);

export function setRefused(roomId: string, value: boolean): void {
  if (value) refused.add(roomId);
  else refused.delete(roomId);
  listeners.forEach((listener) => listener());
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export function useRefused(roomId: string): boolean {
  return useSyncExternalStore(subscribe, () => isRefused(roomId));
}
