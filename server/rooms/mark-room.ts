import { requireRoom } from "../access/room-access";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";

async function mark(db: Db, roomId: string, times: { starredAt?: Date | null; visitedAt?: Date }): Promise<void> {
  await requireRoom(db, roomId, "viewer");
  const key = { roomId, personId: currentMember().personId };
  await db.roomMark.upsert({ where: { roomId_personId: key }, create: { ...key, ...times }, update: times });
}

/** A star is its person's own. */
export function starRoom(roomId: string, starred: boolean): Promise<void> {
  return inWorkspace(async (db) => {
    await mark(db, roomId, { starredAt: starred ? new Date() : null });
    await publish(db, { topic: "rooms", id: roomId, personIds: [currentMember().personId] });
  });
}

/** For that person's list of recent rooms. */
export function noteVisit(roomId: string): Promise<void> {
  return inWorkspace((db) => mark(db, roomId, { visitedAt: new Date() }));
}
