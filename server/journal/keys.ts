import { KEY_ROTATED } from "@/lib/journal/entry";
import { currentAdmin } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { append, lockJournal } from "./append";
import { createKey } from "./signing-key";

export interface KeyView {
  publicKey: string;
  firstSeq: number;
  /** Null for the key in use. */
  lastSeq: number | null;
  createdAt: string;
}

/** The oldest comes first. */
export async function listKeys(): Promise<KeyView[]> {
  currentAdmin();
  const keys = await inWorkspace((db) => db.journalKey.findMany({ orderBy: { firstSeq: "asc" } }));
  return keys.map(({ publicKey, firstSeq, createdAt }, index) => {
    const next = keys[index + 1];
    return { publicKey, firstSeq, lastSeq: next ? next.firstSeq - 1 : null, createdAt: createdAt.toISOString() };
  });
}

/**
 * The old key names the new one, for whoever holds an earlier key. The new one signs at once, which pins the whole
 * chain for whoever holds only that.
 */
export function rotateKey(): Promise<{ publicKey: string; previousKey: string; firstSeq: number }> {
  const actor = currentAdmin();
  return inWorkspace(async (db) => {
    const tail = await lockJournal(db);
    const [previousKey, firstSeq] = [tail.key.publicKey, tail.seq + 2];
    const key = await createKey(db, firstSeq);
    await append(db, tail, [
      { event: { type: KEY_ROTATED, nextKey: key.publicKey }, actor },
      { event: { type: "journal.key_adopted", previousKey }, actor, key },
    ]);
    return { publicKey: key.publicKey, previousKey, firstSeq };
  });
}
