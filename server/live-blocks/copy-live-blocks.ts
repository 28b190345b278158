import { randomUUID } from "node:crypto";
import { join, labelSchema } from "@/lib/labels/label";
import type { Db } from "../platform/database";

/**
 * Copies those of the ids that are live blocks of `fromRoomId`, and gives each one's new id by its old one. A copy keeps
 * its label, in which the new room stands for the old, as it does for the text around it. Checks no access.
 */
export async function copyLiveBlocks(
  db: Db,
  fromRoomId: string,
  toRoomId: string,
  ids: string[],
): Promise<Map<string, string>> {
  const rows = await db.liveBlock.findMany({ where: { roomId: fromRoomId, id: { in: ids } } });
  const copies = rows.map(({ id, pinnerId, pin, label: stored }) => {
    const label = labelSchema
      .parse(stored)
      .map((source) =>
        source.kind === "room" && source.roomId === fromRoomId ? { ...source, roomId: toRoomId } : source,
      );
    return [id, { id: randomUUID(), roomId: toRoomId, pinnerId, pin, label: join(label) }] as const;
  });
  await db.liveBlock.createMany({ data: copies.map(([, copy]) => copy) });
  return new Map(copies.map(([id, copy]) => [id, copy.id]));
}
