import { type PlacedRoom, type RoomTree, roomTree } from "@/lib/room-tree";
import { audienceOfAll, type RoomSharing } from "../access/room-access";
import { currentWorkspaceId } from "../platform/actor";
import type { Db } from "../platform/database";
import { publish } from "../platform/events";
import type { Room, RoomShare } from "../platform/generated/client";

// The tree as it is stored, with rooms that the caller cannot open. Nothing here checks access.

export type TreeRoom = Room & { shares: RoomShare[] };

/**
 * Every change to the tree, the trash or a room's sharing starts here, before any other lock. They take turns, so two
 * moves cannot close a cycle, and a new room cannot slip into one that is being trashed or unshared.
 */
export async function holdTree(db: Db): Promise<void> {
  await db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`room tree ${currentWorkspaceId()}`}, 0))`;
}

export async function wholeTree(db: Db): Promise<RoomTree<PlacedRoom & { ownerId: string }>> {
  return roomTree(await db.room.findMany({ select: { id: true, parentId: true, position: true, ownerId: true } }));
}

async function loadInOrder(db: Db, rows: { id: string }[]): Promise<TreeRoom[]> {
  const rooms = await db.room.findMany({ where: { id: { in: rows.map(({ id }) => id) } }, include: { shares: true } });
  const byId = new Map(rooms.map((room) => [room.id, room]));
  return rows.flatMap(({ id }) => byId.get(id) ?? []);
}

/** The rooms that it is inside, outermost first, and then the room itself. */
export async function pathTo(db: Db, roomId: string): Promise<TreeRoom[]> {
  const rows = await db.$queryRaw<{ id: string }[]>`
    WITH RECURSIVE path AS (
      SELECT id, "parentId", 0 AS steps FROM "Room" WHERE id = ${roomId}
      UNION ALL SELECT r.id, r."parentId", steps + 1 FROM "Room" r JOIN path ON r.id = path."parentId")
    SELECT id FROM path ORDER BY steps DESC`;
  return loadInOrder(db, rows);
}

/** The room itself, and then all that are inside it, each after its parent. */
export async function branchFrom(db: Db, roomId: string): Promise<TreeRoom[]> {
  const rows = await db.$queryRaw<{ id: string }[]>`
    WITH RECURSIVE branch AS (
      SELECT id, position, 0 AS steps FROM "Room" WHERE id = ${roomId}
      UNION ALL SELECT r.id, r.position, steps + 1 FROM "Room" r JOIN branch ON r."parentId" = branch.id)
    SELECT id FROM branch ORDER BY steps, position, id`;
  return loadInOrder(db, rows);
}

/** Positions order all of a workspace's rooms, so that rooms of several parents can be shown as siblings. */
export async function positionAt(db: Db, end: "first" | "last"): Promise<number> {
  const { _min, _max } = await db.room.aggregate({ _min: { position: true }, _max: { position: true } });
  return end === "first" ? (_min.position ?? 0) - 1 : (_max.position ?? 0) + 1;
}

/** A position that no room has, next to this room's. */
export async function positionBeside(db: Db, roomId: string, side: "before" | "after"): Promise<number> {
  const { position } = await db.room.findUniqueOrThrow({ where: { id: roomId } });
  const neighbour = await db.room.findFirst({
    where: { id: { not: roomId }, position: side === "before" ? { lte: position } : { gte: position } },
    orderBy: { position: side === "before" ? "desc" : "asc" },
  });
  if (!neighbour) return position + (side === "before" ? -1 : 1);
  if (Math.abs(position - neighbour.position) > 1e-6) return (position + neighbour.position) / 2;
  // Halving has used the gap up.
  await db.$executeRaw`
    UPDATE "Room" SET position = ranked.rank
    FROM (SELECT id, row_number() OVER (ORDER BY position, id) AS rank FROM "Room") ranked WHERE "Room".id = ranked.id`;
  return positionBeside(db, roomId, side);
}

/** Tells each room's sockets, and the browsers of those whom it is shared with. Nobody else learns that anything changed. */
export async function announceRooms(db: Db, rooms: (RoomSharing & { id: string })[]): Promise<void> {
  for (const room of rooms) await publish(db, { topic: "rooms", id: room.id, personIds: audienceOfAll([room]) });
}
