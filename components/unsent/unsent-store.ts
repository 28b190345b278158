// A person's own Yjs updates, until the server has committed them. They are in localStorage because its writes are
// synchronous: one made for a keystroke is there even if the tab closes in the same instant.

const PREFIX = "carrel.unsent ";
const SIGN_OUTS_KEY = "carrel.sign-outs";

/** Whose edits they are, and to what. */
export interface EditsOf {
  personId: string;
  workspace: string;
  roomId: string;
}

export interface Unsent extends EditsOf {
  key: string;
  begunAtMs: number;
  /** One update, in base64. */
  update: string;
}

/** A browser may refuse storage altogether, or be out of it. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export function newKey({ personId, workspace, roomId }: EditsOf): string {
  return PREFIX + [personId, workspace, roomId, Date.now(), Math.random().toString(36).slice(2)].join(" ");
}

/** False when the browser would not keep it. */
export function writeUnsent(key: string, update: Uint8Array): boolean {
  const binary = Array.from(update, (byte) => String.fromCharCode(byte)).join("");
  const written = attempt(() => {
    localStorage.setItem(key, btoa(binary));
    return true;
  });
  return written ?? false;
}

export function bytesOf({ update }: Unsent): Uint8Array {
  return Uint8Array.from(atob(update), (character) => character.charCodeAt(0));
}

/** Everyone's in this browser, oldest first. */
export function listUnsent(): Unsent[] {
  const keys = attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(PREFIX))) ?? [];
  const entries = keys.flatMap((key) => {
    const [, personId = "", workspace = "", roomId = "", begunAt] = key.split(" ");
    const update = localStorage.getItem(key);
    return update ? [{ key, personId, workspace, roomId, begunAtMs: Number(begunAt), update }] : [];
  });
  return entries.sort((a, b) => a.begunAtMs - b.begunAtMs);
}

export function removeKey(key: string): void {
  attempt(() => localStorage.removeItem(key));
}

/** Leaves an entry that its tab has added to since it was listed. */
export function removeUnsent(entries: Unsent[]): void {
  for (const { key, update } of entries) if (localStorage.getItem(key) === update) removeKey(key);
}

/** Changes at each sign-out. A tab that was open before one must store nothing more. */
export function signOutMark(): string | null | undefined {
  return attempt(() => localStorage.getItem(SIGN_OUTS_KEY));
}

export function clearUnsent(): void {
  listUnsent().forEach(({ key }) => removeKey(key));
  attempt(() => localStorage.setItem(SIGN_OUTS_KEY, Math.random().toString(36).slice(2)));
}
