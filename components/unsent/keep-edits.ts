import type { HocuspocusProvider } from "@hocuspocus/provider";
import * as Y from "yjs";
import type { SaveTracker } from "@/lib/editor/save-tracker";
import { type EditsOf, newKey, removeKey, signOutMark, writeUnsent } from "./unsent-store";

/** Each keystroke rewrites its entry, so a new one is begun before that gets slow. */
const ENTRY_BYTES = 4096;

interface Entry {
  key: string;
  update: Uint8Array;
  isWritten: boolean;
  isSaved: () => boolean;
}

export interface EditKeeper {
  /** Whether every edit that is not saved would outlive this tab. */
  isKept: () => boolean;
  /** Call when the server has committed more. */
  forgetSaved: () => void;
}

/** Stores each local edit as it is made, while `mayEdit`. Call it after `trackSaving`, which must count the edit first. */
export function keepEdits(
  provider: HocuspocusProvider,
  saving: SaveTracker,
  owner: EditsOf,
  mayEdit: () => boolean,
): EditKeeper {
  const openedAfter = signOutMark();
  let entries: Entry[] = [];
  provider.document.on("update", (made, origin) => {
    if (origin === provider || !mayEdit()) return;
    const last = entries.at(-1);
    const open = last && last.update.length + made.length < ENTRY_BYTES ? entries.pop() : undefined;
    const [key, update] = open ? [open.key, Y.mergeUpdates([open.update, made])] : [newKey(owner), made];
    const isWritten = signOutMark() === openedAfter && writeUnsent(key, update);
    entries.push({ key, update, isWritten, isSaved: saving.checkpoint() });
  });
  return {
    isKept: () => entries.every(({ isWritten }) => isWritten),
    forgetSaved() {
      for (const { key, isSaved } of entries) if (isSaved()) removeKey(key);
      entries = entries.filter(({ isSaved }) => !isSaved());
    },
  };
}
