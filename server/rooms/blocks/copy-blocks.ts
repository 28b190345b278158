import { randomUUID } from "node:crypto";
import { type BlockContent, hasEnded } from "@/lib/blocks/block-content";
import { join } from "@/lib/labels/label";
import { Labelled } from "@/lib/labels/labelled";
import { currentMember } from "../../platform/actor";
import type { Db } from "../../platform/database";
import { createBlock, isKnownTo, loadBlocks } from "./block-store";

/** No run writes to a copy, so an answer that is under way stops where it is. */
function ended(content: BlockContent): BlockContent {
  if (hasEnded(content.status)) return content;
  return { ...content, status: "cancelled", steps: content.steps.filter(({ state }) => state !== "running") };
}

/**
 * Copies a room's sealed blocks unopened, and gives each copy's id by its original's. A copy keeps every source, the
 * first room among them, and gains the second room: whoever duplicates a block may not be able to read it (P6).
 */
export async function copyBlocks(
  db: Db,
  fromRoomId: string,
  roomId: string,
  ids: string[],
): Promise<Map<string, string>> {
  const blocks = await loadBlocks(db, { roomId: fromRoomId, id: { in: ids } });
  const copyIds = new Map<string, string>();
  for (const block of blocks.filter((each) => isKnownTo(each, currentMember().personId))) {
    const { content, label } = block.content.map(ended).forStorage();
    const site = { id: randomUUID(), roomId, place: block.place, privateToId: block.privateToId };
    await createBlock(db, site, block.byline, new Labelled(content, join(label, [{ kind: "room", roomId }])));
    copyIds.set(block.id, site.id);
  }
  return copyIds;
}
