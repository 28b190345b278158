import { useSyncExternalStore } from "react";

/** Holds this tab's choices where the browser refuses storage. */
const unsaved = new Map<string, string>();

export function readSetting(key: string): string | null {
  try {
    return unsaved.get(key) ?? localStorage.getItem(key);
  } catch {
    return null;
  }
}

export function writeSetting(key: string, value: string): void {
  try {
    localStorage.setItem(key, value);
  } catch {
    unsaved.set(key, value);
  }
  // The browser tells only the other tabs.
  window.dispatchEvent(new StorageEvent("storage", { key }));
}

function subscribe(onChange: () => void): () => void {
  window.addEventListener("storage", onChange);
  return () => window.removeEventListener("storage", onChange);
}

/** A preference of this browser, shared by its tabs. */
export function useSetting(key: string): string | null {
  return useSyncExternalStore(
    subscribe,
    () => readSetting(key),
    () => null,
  );
}
