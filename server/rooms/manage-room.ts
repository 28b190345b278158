import { CarrelError } from "@/lib/errors";
import { requireRoom } from "../access/room-access";
import { record } from "../journal/record";
import { inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import type { RoomRole } from "../platform/generated/client";
import { requireMember } from "../workspaces/people";

export function renameRoom(roomId: string, title: string): Promise<void> {
  return inWorkspace(async (db) => {
    await requireRoom(db, roomId, "editor");
    await db.room.updateMany({ where: { id: roomId }, data: { title } });
    await publish(db, { topic: "rooms", id: roomId });
  });
}

/** A null role takes the share away. Whatever is left out stays as it is. */
export interface Sharing {
  everyone?: RoomRole | null;
  people?: { personId: string; role: RoomRole | null }[];
}

export function shareRoom(roomId: string, { everyone, people = [] }: Sharing): Promise<void> {
  return inWorkspace(async (db) => {
    const { ownerId } = await requireRoom(db, roomId, "owner");
    if (everyone !== undefined) {
      await db.room.updateMany({ where: { id: roomId }, data: { everyoneRole: everyone } });
      record(db, { type: "room.shared", roomId, everyone });
    }
    for (const { personId, role } of people) {
      if (personId === ownerId) throw new CarrelError("invalid_input", "A room's owner always has access to it.");
      await requireMember(db, personId);
      const share = { roomId, personId };
      if (role) {
        await db.roomShare.upsert({ where: { roomId_personId: share }, create: { ...share, role }, update: { role } });
      } else {
        await db.roomShare.deleteMany({ where: share });
      }
      record(db, { type: "room.shared", roomId, personId, role });
    }
    await publish(db, { topic: "rooms", id: roomId });
  });
}

/** Its document, blocks and runs go with it. */
export function deleteRoom(roomId: string): Promise<void> {
  return inWorkspace(async (db) => {
    await requireRoom(db, roomId, "owner");
    // A run is held before its block, and the cascade would take them the other way round.
    await db.$executeRaw`SELECT FROM "Run" WHERE "roomId" = ${roomId} ORDER BY id FOR UPDATE`;
    await db.room.deleteMany({ where: { id: roomId } });
    record(db, { type: "room.deleted", roomId });
    await publish(db, { topic: "rooms", id: roomId });
  });
}
