import type { BlockView } from "@/lib/blocks/block-view";
import { requireRoom } from "../access/room-access";
import { inWorkspace } from "../platform/database";
import { loadBlocks } from "../rooms/blocks/block-store";
import { viewBlocks } from "../rooms/blocks/view-blocks";
import { detachedThreads } from "./anchors";

/** For a client without the document or the stream of blocks, from which a browser has both of these. */
export async function commentDetails(roomId: string): Promise<{ detachedIds: string[]; replies: BlockView[] }> {
  const { views } = await inWorkspace(async (db) => {
    await requireRoom(db, roomId, "viewer");
    return viewBlocks(db, await loadBlocks(db, { roomId, place: "comment" }));
  });
  return { detachedIds: await detachedThreads(roomId), replies: views };
}
