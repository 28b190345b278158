import { currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { createRoom } from "../rooms/create-room";
import { deleteRoom } from "../rooms/trash";
import { deleteThread } from "./delete-thread";

/** Oldest first. Two tabs can each make one at the same moment, and then both come to use the first. */
function scratchRooms(): Promise<{ id: string; threads: { id: string }[] }[]> {
  const where = { ownerId: currentMember().personId, isScratch: true, trashedAt: null };
  return inWorkspace((db) =>
    db.room.findMany({ where, select: { id: true, threads: { select: { id: true } } }, orderBy: { createdAt: "asc" } }),
  );
}

/** The current member's room for trying agents. Its runs are ordinary ones, in a private thread. */
export async function openScratchRoom(): Promise<{ roomId: string }> {
  const [found] = await scratchRooms();
  return { roomId: (found ?? (await createRoom({ title: "Trying an agent", isScratch: true }))).id };
}

/** Cancels its runs and deletes it, with whatever an agent wrote there. Gives an empty one. */
export async function clearScratchRoom(): Promise<{ roomId: string }> {
  for (const { id, threads } of await scratchRooms()) {
    for (const thread of threads) await deleteThread(thread.id);
    await deleteRoom(id);
  }
  return openScratchRoom();
}
