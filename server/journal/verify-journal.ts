import { FIRST_PREVIOUS_HASH, type JournalLine, KEY_ROTATED } from "@/lib/journal/entry";
import { checkEntry, entryTexts, type Lines } from "./check-entry";
import { type Heads, readHeads } from "./read-heads";

export interface Verdict {
  ok: boolean;
  /** How many entries verified. */
  entries: number;
  /** The place, from 1, of the first entry that did not, or that is missing. Absent when the head's file is at fault. */
  firstBad?: number;
  reason?: string;
  /** The first entry's key. */
  key?: string;
  /** Each key that signed, in order. */
  keys?: string[];
  /** The last entry that the head vouches for. */
  head?: number;
}

function bad(firstBad: number, reason: string): Verdict {
  return { ok: false, entries: firstBad - 1, firstBad, reason };
}

function findBreak(entry: JournalLine, last: JournalLine | undefined): string | undefined {
  if (last && entry.workspaceId !== last.workspaceId) return "it belongs to another journal";
  if (entry.seq !== (last?.seq ?? 0) + 1) return `entry ${entry.seq} stands in its place`;
  if (entry.previous !== (last?.hash ?? FIRST_PREVIOUS_HASH)) return "it does not follow the entry before it";
  if (!last) return undefined;
  return entry.key === (last.type === KEY_ROTATED ? last.details.nextKey : last.key)
    ? undefined
    : "another key signed it";
}

function findFork({ workspaceId, seq, hash }: JournalLine, heads: Heads): string | undefined {
  if (workspaceId !== heads.workspaceId) return "the head belongs to another journal";
  if ((heads.hashes.get(seq) ?? hash) === hash) return undefined;
  const where = seq === 1 || heads.hashes.has(seq - 1) ? "here" : "here or earlier";
  return `the head holds another entry in its place, so the journal was rewritten from ${where}`;
}

/**
 * Needs no server. Without `publicKey` or `headLines` it trusts the first entry's key, and so shows only that the file
 * is consistent.
 *
 * `publicKey` may be any key that the journal has had, and counts only once it has signed an entry of the chain. That
 * entry pins those before it by their hashes, and those after it by each key naming the next. Being named is not
 * enough: anyone can end a forged chain by naming a real key.
 */
export async function verifyJournal(lines: Lines, publicKey?: string, headLines?: Lines): Promise<Verdict> {
  const heads = headLines && (await readHeads(headLines));
  if (typeof heads === "string") return { ok: false, entries: 0, reason: heads };
  const trusted = publicKey?.toLowerCase();
  const keys: string[] = [];
  const isPinned = (): boolean => trusted === undefined || keys.includes(trusted);
  const namesTrusted = new RegExp(`"nextKey":\\s*"${trusted ?? ""}"`);
  let last: JournalLine | undefined;
  let failure: Verdict | undefined;

  for await (const text of entryTexts(lines)) {
    if (!failure) {
      const entry = checkEntry(text);
      const reason = typeof entry === "string" ? entry : (findBreak(entry, last) ?? (heads && findFork(entry, heads)));
      if (reason) failure = bad((last?.seq ?? 0) + 1, reason);
      else if (typeof entry !== "string") {
        if (entry.key !== last?.key) keys.push(entry.key);
        last = entry;
      }
    }
    if (failure && (isPinned() || !last)) return failure;
    // The file has failed either way. Reading on only tells a later key from a stranger's, to name the right entry.
    if (failure && namesTrusted.test(text)) return failure;
  }

  if (!last) return bad(1, "the file holds no entry");
  const isCut = !failure && heads !== undefined && heads.lastSeq > last.seq;
  if (!isPinned()) {
    const cut = isCut ? `, and the file ends at entry ${last.seq}, before the head` : "";
    return bad(1, `another key signed it, which does not lead to an entry by the given key${cut}`);
  }
  if (isCut) return bad(last.seq + 1, `it is missing: the file is cut off before the head, entry ${heads.lastSeq}`);
  return { ok: true, entries: last.seq, key: keys[0], keys, head: heads?.lastSeq };
}
