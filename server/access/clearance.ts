import { type Clearance, dataSources, type Label } from "@/lib/labels/label";
import type { Db } from "../platform/database";
import { liveGrants } from "./live-grants";
import { accessTo } from "./room-access";

export interface LiveClearance extends Clearance {
  /** When the first of its grants runs out. Nothing announces an expiry, so a watcher must look again by then. */
  goodUntil: Date | undefined;
}

/** What each of these members may see now, as far as the labels go. Never keep one: that is how revocation reaches old answers. */
export async function clearancesFor(
  db: Db,
  personIds: string[],
  labels: Label[],
): Promise<(personId: string) => LiveClearance> {
  const sources = labels.flat();
  const datasetIds = [...new Set(dataSources(sources).map(({ datasetId }) => datasetId))];
  const roomIds = [...new Set(sources.flatMap((source) => (source.kind === "room" ? source.roomId : [])))];
  const grants =
    datasetIds.length > 0 ? await liveGrants(db, { holderId: { in: personIds }, datasetId: { in: datasetIds } }) : [];
  const rooms = await db.room.findMany({
    where: { id: { in: roomIds } },
    include: { shares: { where: { personId: { in: personIds } } } },
  });
  return (personId) => {
    const slices = grants.filter(({ holderId }) => holderId === personId);
    const [goodUntil] = slices.map(({ expiresAt }) => expiresAt).sort((a, b) => a.getTime() - b.getTime());
    const open = rooms.filter((room) => accessTo(room, personId));
    return { personId, slices, roomIds: new Set(open.map(({ id }) => id)), goodUntil };
  };
}

export async function clearanceFor(db: Db, personId: string, labels: Label[]): Promise<LiveClearance> {
  return (await clearancesFor(db, [personId], labels))(personId);
}
