import type { LiveView } from "@/lib/live-blocks/live-view";
import { requireRoom } from "../access/room-access";
import { currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { type Change, concerns, openFeed } from "../platform/events";
import { loadLiveBlocks } from "./live-store";
import { viewLiveBlock } from "./view-live-block";

export interface Watched {
  /** Null when the room has no such block. Editors write the ids in a document, so one may be another room's. */
  view: LiveView | null;
  /** How long until one of the reader's grants expires, so that a page that has lost its socket still drops it in time. */
  goodForMs: number | null;
}

export function timeLeft(untilMs: number): number | null {
  return untilMs === Infinity ? null : Math.max(0, untilMs - Date.now());
}

/** A block's view, and each change to it. A sealed view does not change with an edit, so its reader is not told of one. */
export async function* watchLiveBlock(
  roomId: string,
  id: string,
  signal: AbortSignal | undefined,
): AsyncGenerator<Watched, void> {
  const { personId } = currentMember();
  const wanted = (change: Change): boolean =>
    change.topic === "liveBlock"
      ? (change.id ?? id) === id
      : ["grants", "rooms", "datasets", "requests"].includes(change.topic) && concerns(change, personId);
  const feed = openFeed(wanted, signal);
  let sent = "";
  try {
    while (!signal?.aborted) {
      const { view, goodUntilMs } = await inWorkspace(async (db) => {
        await requireRoom(db, roomId, "viewer");
        const [block] = await loadLiveBlocks(db, { id, roomId });
        return block ? viewLiveBlock(db, block) : { view: null, goodUntilMs: Infinity };
      });
      const state = JSON.stringify([view, goodUntilMs]);
      if (state !== sent) yield { view, goodForMs: timeLeft(goodUntilMs) };
      sent = state;
      await feed.next(goodUntilMs - Date.now());
    }
  } finally {
    feed.close();
  }
}
