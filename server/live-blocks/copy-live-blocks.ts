import { randomUUID } from "node:crypto";
import { CarrelError } from "@/lib/errors";
import { isJustRoom, join, labelSchema } from "@/lib/labels/label";
import { requireRoom, roomsOpenTo } from "../access/room-access";
import { record } from "../journal/record";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import type { LiveBlock } from "../platform/generated/client";

/**
 * Copies a block unopened. A query that is just its room's text becomes the other room's, like the text around it. Any
 * other keeps every source, and gains the other room (P6).
 */
async function copyTo(
  db: Db,
  { roomId: fromRoomId, pinnerId, pin, label: stored }: LiveBlock,
  roomId: string,
): Promise<string> {
  const sources = labelSchema.parse(stored);
  const label = join(isJustRoom(sources, fromRoomId) ? [] : sources, [{ kind: "room", roomId }]);
  const id = randomUUID();
  await db.liveBlock.createMany({ data: { id, roomId, pinnerId, pin, label } });
  return id;
}

/** For a room's duplicate: copies those of its live blocks, and gives each copy's id by its original's. */
export async function copyLiveBlocks(
  db: Db,
  fromRoomId: string,
  roomId: string,
  ids: string[],
): Promise<Map<string, string>> {
  const rows = await db.liveBlock.findMany({ where: { roomId: fromRoomId, id: { in: ids } } });
  const copyIds = new Map<string, string>();
  for (const row of rows) copyIds.set(row.id, await copyTo(db, row, roomId));
  return copyIds;
}

/** For a block that was pasted from another room which the current member can open. */
export function adoptLiveBlock(liveBlockId: string, roomId: string): Promise<{ id: string }> {
  return inWorkspace(async (db) => {
    await requireRoom(db, roomId, "editor");
    const row = await db.liveBlock.findFirst({
      where: { id: liveBlockId, room: roomsOpenTo(currentMember().personId) },
    });
    if (!row) throw new CarrelError("not_found", "The room that this block came from is gone, or not shared with you.");
    const id = await copyTo(db, row, roomId);
    record(db, { type: "live_block.pinned", liveBlockId: id, roomId, copyOf: liveBlockId });
    return { id };
  });
}
