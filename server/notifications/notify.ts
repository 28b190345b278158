import { roomsOpenTo } from "../access/room-access";
import { currentMember } from "../platform/actor";
import type { Db } from "../platform/database";
import { publish } from "../platform/events";

export type Occasion = { roomId: string } & (
  { kind: "comment_mention" | "reply"; commentId: string } | { kind: "document_mention"; place: string }
);

/**
 * Tells each person once what the current member did, and gives those who cannot open the room. Theirs is stored too,
 * and shows if the room is shared with them. Until then they get no sign of it, not even a change notice.
 */
export async function notify(db: Db, personIds: readonly string[], occasion: Occasion): Promise<string[]> {
  const { personId: actorId } = currentMember();
  const shutOut: string[] = [];
  for (const personId of new Set(personIds)) {
    if (personId === actorId) continue;
    const { count } = await db.notification.createMany({
      data: { ...occasion, personId, actorId },
      skipDuplicates: true,
    });
    const canOpen = await db.room.count({ where: { AND: [{ id: occasion.roomId }, roomsOpenTo(personId)] } });
    if (!canOpen) shutOut.push(personId);
    else if (count > 0) await publish(db, { topic: "notifications", personIds: [personId] });
  }
  return shutOut;
}

export function shutOutWarning(name: string): string {
  return `${name} cannot open this room, and will see your mention only if it is shared with them.`;
}
