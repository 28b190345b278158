import { CarrelError } from "@/lib/errors";
import { obstacleToMove, roomTree } from "@/lib/room-tree";
import { audienceOf, noSuchRoom, refuseScratch, requireRoom } from "../access/room-access";
import { record } from "../journal/record";
import { inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import { loadOpenRooms } from "./read-rooms";
import { announceRooms, branchFrom, holdTree, positionAt, positionBeside } from "./room-tree";

export function renameRoom(roomId: string, title: string): Promise<void> {
  return inWorkspace(async (db) => {
    await requireRoom(db, roomId, "editor");
    const { count } = await db.room.updateMany({ where: { id: roomId }, data: { title } });
    if (count === 0) throw noSuchRoom();
    await publish(db, { topic: "rooms", id: roomId, personIds: await audienceOf(db, roomId) });
  });
}

export function notManaged(verb: string): CarrelError {
  return new CarrelError(
    "forbidden",
    `Only the room's owner can ${verb} it, or an editor who owns a room that it is inside.`,
  );
}

export interface Place {
  /** Null for the top level. */
  parentId: string | null;
  /** The sibling to stand before. Without it, the room comes last. */
  beforeId?: string;
}

/** The rooms inside go along. Nobody gains or loses access. */
export function moveRoom(roomId: string, { parentId, beforeId }: Place): Promise<void> {
  return inWorkspace(async (db) => {
    await holdTree(db);
    await requireRoom(db, roomId, "viewer");
    // A closed room between two open ones is skipped, not cut at, so this tree has every cycle that the stored one would.
    const tree = roomTree(await loadOpenRooms(db));
    const room = tree.find(roomId);
    if (!room?.canManage) throw notManaged("move");
    // A reordering keeps the stored parent, which may be a room that the mover does not know of.
    const changesParent = parentId !== room.parentId;
    if (changesParent && parentId !== null) refuseScratch(await requireRoom(db, parentId, "editor"));
    const obstacle = obstacleToMove(tree, roomId, parentId);
    if (obstacle) throw new CarrelError("invalid_input", obstacle);
    if (beforeId !== undefined && tree.find(beforeId)?.parentId !== parentId)
      throw new CarrelError("conflict", "The room to put it before is not in that place.");

    const position = await (beforeId === undefined ? positionAt(db, "last") : positionBeside(db, beforeId, "before"));
    await db.room.update({ where: { id: roomId }, data: { position, ...(changesParent && { parentId }) } });
    if (changesParent) record(db, { type: "room.moved", roomId, parentId });
    const branch = await branchFrom(db, roomId);
    await announceRooms(db, changesParent ? branch : branch.slice(0, 1));
  });
}
