import { CarrelError } from "@/lib/errors";
import { accessOnceRestored, accessTo, audienceOfAll, refuseScratch, requireRoom } from "../access/room-access";
import { record } from "../journal/record";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import type { RoomRole } from "../platform/generated/client";
import { requireMember } from "../workspaces/people";
import { branchFrom, holdTree, type TreeRoom } from "./room-tree";

/** A null role takes the share away. Whatever is left out stays as it is. */
export interface Sharing {
  everyone?: RoomRole | null;
  people?: { personId: string; role: RoomRole | null }[];
}

async function changeSharing(db: Db, roomId: string, { everyone, people = [] }: Sharing): Promise<void> {
  const load = (): Promise<TreeRoom> => db.room.findUniqueOrThrow({ where: { id: roomId }, include: { shares: true } });
  const before = await load();
  if (everyone !== undefined) {
    await db.room.update({ where: { id: roomId }, data: { everyoneRole: everyone } });
    record(db, { type: "room.shared", roomId, everyone });
  }
  for (const { personId, role } of people) {
    if (personId === before.ownerId) throw new CarrelError("invalid_input", "A room's owner always has access to it.");
    await requireMember(db, personId);
    const share = { roomId, personId };
    if (role) {
      await db.roomShare.upsert({ where: { roomId_personId: share }, create: { ...share, role }, update: { role } });
    } else {
      await db.roomShare.deleteMany({ where: share });
    }
    record(db, { type: "room.shared", roomId, personId, role });
  }
  await publish(db, { topic: "rooms", id: roomId, personIds: audienceOfAll([before, await load()]) });
}

/** Changes this room alone. */
export function shareRoom(roomId: string, sharing: Sharing): Promise<void> {
  return inWorkspace(async (db) => {
    await holdTree(db);
    refuseScratch(await requireRoom(db, roomId, "owner"));
    await changeSharing(db, roomId, sharing);
  });
}

/** Two rooms with different owners are shared alike when each owner can edit the other's. */
function isSharedAlike(one: TreeRoom, other: TreeRoom): boolean {
  const people = [one, other].flatMap(({ ownerId, shares }) => [ownerId, ...shares.map(({ personId }) => personId)]);
  const roleIn = (room: TreeRoom, personId: string): string | undefined =>
    accessOnceRestored(room, personId)?.replace("owner", "editor");
  return one.everyoneRole === other.everyoneRole && people.every((id) => roleIn(one, id) === roleIn(other, id));
}

async function compareInside(db: Db, roomId: string): Promise<{ model: TreeRoom; unlike: TreeRoom[] }> {
  await requireRoom(db, roomId, "owner");
  const [model, ...inside] = await branchFrom(db, roomId);
  if (!model) throw new CarrelError("conflict", "That room has just been deleted.");
  return { model, unlike: inside.filter((room) => accessTo(room, model.ownerId) && !isSharedAlike(model, room)) };
}

/** The rooms inside that its owner can open, and that are not shared as it is. */
export function sharedOtherwise(
  roomId: string,
): Promise<{ id: string; title: string; isOwn: boolean; isPrivate: boolean }[]> {
  return inWorkspace(async (db) =>
    (await compareInside(db, roomId)).unlike.map(({ id, title, ownerId, everyoneRole, shares }) => ({
      id,
      title,
      isOwn: ownerId === currentMember().personId,
      isPrivate: !everyoneRole && shares.length === 0,
    })),
  );
}

/** Gives the room's sharing, in place of their own, to the caller's rooms inside it, or to those of them in `only`. */
export function shareInside(roomId: string, only?: string[]): Promise<{ changed: number; ofOthers: number }> {
  return inWorkspace(async (db) => {
    await holdTree(db);
    const { model, unlike } = await compareInside(db, roomId);
    const own = unlike.filter(({ ownerId }) => ownerId === model.ownerId);
    const chosen = own.filter(({ id }) => only?.includes(id) ?? true);
    for (const room of chosen) {
      const dropped = room.shares.filter((share) => !model.shares.some(({ personId }) => personId === share.personId));
      const people = [...model.shares, ...dropped.map(({ personId }) => ({ personId, role: null }))];
      await changeSharing(db, room.id, { everyone: model.everyoneRole, people });
    }
    return { changed: chosen.length, ofOthers: unlike.length - own.length };
  });
}
