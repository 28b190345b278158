import { checkEntry, entryTexts, type Lines } from "./check-entry";

/** Entries that were saved earlier, which the journal must still hold. */
export interface Heads {
  workspaceId: string;
  hashes: Map<number, string>;
  lastSeq: number;
}

/** Takes one head, several in any order, or a whole export. Gives the reason when they cannot be relied on. */
export async function readHeads(lines: Lines): Promise<Heads | string> {
  let heads: Heads | undefined;
  let place = 0;
  for await (const text of entryTexts(lines)) {
    place += 1;
    const entry = checkEntry(text);
    if (typeof entry === "string") return `entry ${place} of the head's file is bad: ${entry}`;
    const { workspaceId, seq, hash } = entry;
    heads ??= { workspaceId, hashes: new Map(), lastSeq: 0 };
    if (workspaceId !== heads.workspaceId) return "the head's file holds entries of several journals";
    if ((heads.hashes.get(seq) ?? hash) !== hash) return `the head's file holds two different entries ${seq}`;
    heads.hashes.set(seq, hash);
    heads.lastSeq = Math.max(heads.lastSeq, seq);
  }
  return heads ?? "the head's file holds no entry";
}
