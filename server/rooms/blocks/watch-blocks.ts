import { createHash } from "node:crypto";
import type { BlockView } from "@/lib/blocks/block-view";
import { requireRoom } from "../../access/room-access";
import { currentMember } from "../../platform/actor";
import { inWorkspace } from "../../platform/database";
import { type Change, concerns, openFeed } from "../../platform/events";
import { loadBlocks } from "./block-store";
import { viewBlocks } from "./view-blocks";

/**
 * A room's blocks as the current member may see them: all of them, and then each one whose view changes. Clearance is
 * decided anew each time, so an approval opens a block and a revocation or an expiry closes it. A sealed block's view
 * does not change with its content, so its reader is not even told when an answer grows.
 */
export async function* watchBlocks(roomId: string, signal: AbortSignal | undefined): AsyncGenerator<BlockView[], void> {
  const { personId } = currentMember();
  const wanted = (change: Change): boolean =>
    change.topic === "block"
      ? (change.roomId ?? roomId) === roomId
      : ["requests", "approvals"].includes(change.topic) ||
        (["grants", "rooms", "datasets"].includes(change.topic) && concerns(change, personId));
  const feed = openFeed(wanted, signal);
  const sent = new Map<string, string>();
  let only: string[] | undefined;
  let recheckAt = Infinity;
  try {
    for (let first = true; !signal?.aborted; first = false) {
      const { views, goodUntil } = await inWorkspace(async (db) => {
        await requireRoom(db, roomId, "viewer");
        return viewBlocks(db, await loadBlocks(db, { roomId, id: only && { in: only } }));
      });
      recheckAt = Math.min(only ? recheckAt : Infinity, goodUntil?.getTime() ?? Infinity);
      const changed = views.filter((view) => {
        const digest = createHash("sha256").update(JSON.stringify(view)).digest("base64");
        return sent.get(view.id) !== digest && sent.set(view.id, digest);
      });
      if (first || changed.length > 0) yield changed;

      const changes = await feed.next(recheckAt - Date.now());
      const blockIds = changes.flatMap(({ topic, id }) => (topic === "block" && id ? id : []));
      only = blockIds.length === changes.length && Date.now() < recheckAt ? blockIds : undefined;
    }
  } finally {
    feed.close();
  }
}
