import type { Anchor } from "@/lib/comments/anchor";
import { type Clue, clueFor, followClue, occurrences } from "@/lib/comments/clue";
import { type DocumentText, documentText, type Offsets } from "@/lib/comments/document-text";
import { BODY_FIELD } from "@/lib/editor/schema";
import { CarrelError } from "@/lib/errors";
import type { RoomAccess } from "@/lib/room-roles";
import { toStorable } from "@/lib/storable";
import { requireRoom } from "../access/room-access";
import { inWorkspace } from "../platform/database";
import { withDocument } from "../rooms/live-documents";
import { announceComments } from "./comment-access";

const QUOTE_LENGTH = 1000;

export interface StoredAnchor extends Anchor {
  clue: Clue | null;
}

/** The text to comment on: a browser's selection, or words to look for. `occurrence` counts from 1. */
export type Target = { anchor: Anchor } | { words: string; occurrence?: number };

export function parseAnchor(stored: string): StoredAnchor {
  return JSON.parse(stored) as StoredAnchor;
}

async function readText<T>(roomId: string, needed: RoomAccess, read: (document: DocumentText) => T): Promise<T> {
  await inWorkspace((db) => requireRoom(db, roomId, needed));
  return withDocument(roomId, async ({ document, log }) => {
    const result = read(documentText(document.getXmlFragment(BODY_FIELD)));
    await log.committed();
    return result;
  });
}

function storeAnchor(document: DocumentText, offsets: Offsets): string | undefined {
  const anchor = document.anchorAt(offsets);
  return anchor && JSON.stringify({ ...anchor, clue: clueFor(document.text, offsets) } satisfies StoredAnchor);
}

function findWords({ text }: DocumentText, words: string, occurrence: number | undefined): Offsets {
  const found = occurrences(text, words);
  if (found.length === 0) throw new CarrelError("not_found", "The document does not hold those words.");
  const from = occurrence === undefined && found.length > 1 ? undefined : found[(occurrence ?? 1) - 1];
  if (from !== undefined) return { from, to: from + words.length };
  const times = found.length === 1 ? "once" : `${found.length} times`;
  throw new CarrelError(
    "invalid_input",
    `The document holds those words ${times}. Say which occurrence, or quote more.`,
  );
}

/** The quote is cut from the server's own copy of the document, so it never holds a sealed block's content (P6). */
export function anchorTo(roomId: string, target: Target): Promise<{ anchor: string; quote: string }> {
  return readText(roomId, "commenter", (document) => {
    const offsets =
      "anchor" in target ? document.offsetsOf(target.anchor) : findWords(document, target.words, target.occurrence);
    const anchor = offsets && storeAnchor(document, offsets);
    if (!offsets || !anchor) throw new CarrelError("conflict", "The text to comment on is no longer in the document.");
    const text = document.text.slice(offsets.from, offsets.to).trim();
    const quote = text.length > QUOTE_LENGTH ? `${text.slice(0, QUOTE_LENGTH)}…` : text;
    return { anchor, quote: toStorable(quote, "\uFFFD") };
  });
}

/**
 * Splitting a paragraph or changing its kind gives its text new ids, and only the browser that did it knows where the
 * text went. The quote stays as it was.
 */
export async function moveAnchors(roomId: string, moves: { threadId: string; anchor: Anchor }[]): Promise<void> {
  const stored = await readText(roomId, "editor", (document) =>
    moves.flatMap(({ threadId: id, anchor: given }) => {
      const offsets = document.offsetsOf(given);
      const anchor = offsets && storeAnchor(document, offsets);
      return anchor ? { id, anchor } : [];
    }),
  );
  await inWorkspace(async (db) => {
    let changed = 0;
    // In one order, so that two calls cannot deadlock.
    for (const { id, anchor } of stored.sort((a, b) => a.id.localeCompare(b.id, "en"))) {
      const where = { id, roomId, AND: [{ anchor: { not: null } }, { anchor: { not: anchor } }] };
      changed += (await db.commentThread.updateMany({ where, data: { anchor } })).count;
    }
    if (changed > 0) await announceComments(db, roomId);
  });
}

/** The threads whose text is gone. */
export async function detachedThreads(roomId: string): Promise<string[]> {
  const threads = await inWorkspace((db) => db.commentThread.findMany({ where: { roomId } }));
  return readText(roomId, "viewer", (document) =>
    threads.flatMap(({ id, anchor: stored }) => {
      const anchor = stored === null ? undefined : parseAnchor(stored);
      return !anchor || document.offsetsOf(anchor) || followClue(document.text, anchor.clue) ? [] : id;
    }),
  );
}
