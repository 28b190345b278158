import { CarrelError } from "@/lib/errors";
import { roomsOpenTo } from "../../access/room-access";
import { record } from "../../journal/record";
import { currentAdmin } from "../../platform/actor";
import { inWorkspace } from "../../platform/database";
import { publish } from "../../platform/events";

const PAGE_SIZE = 100;

export interface MarkPlace {
  /** As a rule names it: `rooms/ID`, or a host. */
  target: string;
  mark: string;
}

export interface LeftMark extends MarkPlace {
  roomId: string | null;
  /** Only of a room that this admin can open (P2). */
  roomTitle: string | null;
}

function roomIdOf(target: string): string | null {
  return /^rooms\/(.+)/.exec(target)?.[1] ?? null;
}

/** What runs have left on rooms and endpoints. `next` is the `after` of the following page. */
export function listMarks(after?: MarkPlace): Promise<{ marks: LeftMark[]; next: MarkPlace | null }> {
  const { personId } = currentAdmin();
  return inWorkspace(async (db) => {
    const rows = await db.flowMark.findMany({
      where: after && { OR: [{ target: { gt: after.target } }, { target: after.target, mark: { gt: after.mark } }] },
      select: { target: true, mark: true },
      orderBy: [{ target: "asc" }, { mark: "asc" }],
      take: PAGE_SIZE + 1,
    });
    const page = rows.slice(0, PAGE_SIZE);
    const rooms = await db.room.findMany({
      where: { id: { in: page.flatMap(({ target }) => roomIdOf(target) ?? []) }, ...roomsOpenTo(personId) },
      select: { id: true, title: true },
    });
    const marks = page.map((row) => {
      const roomId = roomIdOf(row.target);
      return { ...row, roomId, roomTitle: rooms.find(({ id }) => id === roomId)?.title ?? null };
    });
    return { marks, next: (rows.length > PAGE_SIZE ? page.at(-1) : null) ?? null };
  });
}

export function clearMark({ target, mark }: MarkPlace): Promise<void> {
  currentAdmin();
  return inWorkspace(async (db) => {
    const { count } = await db.flowMark.deleteMany({ where: { target, mark } });
    if (count === 0) throw new CarrelError("not_found", "That mark is not there. It may have been cleared already.");
    // A model can choose a host's name, and the journal holds no model's text.
    const roomId = roomIdOf(target) ?? undefined;
    record(db, { type: "policy.mark_cleared", mark, on: roomId ? "room" : "endpoint", roomId });
    await publish(db, { topic: "policy" });
  });
}
