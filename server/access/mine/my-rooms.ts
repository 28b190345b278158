import type { RoomAccess } from "@/lib/room-roles";
import { currentMember } from "../../platform/actor";
import { inWorkspace } from "../../platform/database";
import { type PersonView, withPerson } from "../../workspaces/people";
import { accessTo, roomsOpenTo } from "../room-access";

export const ROOMS_A_PAGE = 50;

export interface MyRoom {
  id: string;
  title: string;
  owner: PersonView;
  /** The strongest that owning it, or either way of sharing, gives. */
  access: RoomAccess;
  sharedWithMeAs: RoomAccess | null;
  sharedWithEveryoneAs: RoomAccess | null;
}

export function listMyRooms(skip: number): Promise<{ rooms: MyRoom[]; nextCursor: number | null }> {
  return inWorkspace(async (db) => {
    const { personId } = currentMember();
    const found = await db.room.findMany({
      where: { ...roomsOpenTo(personId), isScratch: false },
      include: { owner: withPerson, shares: { where: { personId } } },
      orderBy: [{ title: "asc" }, { id: "asc" }],
      skip,
      take: ROOMS_A_PAGE + 1,
    });
    const rooms = found.slice(0, ROOMS_A_PAGE).flatMap((room): MyRoom[] => {
      const { id, title, owner, shares, everyoneRole: sharedWithEveryoneAs } = room;
      const [access, sharedWithMeAs] = [accessTo(room, personId), shares[0]?.role ?? null];
      return access ? [{ id, title, owner: owner.person, access, sharedWithMeAs, sharedWithEveryoneAs }] : [];
    });
    return { rooms, nextCursor: found.length > ROOMS_A_PAGE ? skip + ROOMS_A_PAGE : null };
  });
}
