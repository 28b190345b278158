import { covers } from "@/lib/labels/label";
import { clearanceFor } from "../access/clearance";
import { roomsOpenTo } from "../access/room-access";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import type { ReleaseStatus } from "../platform/generated/client";
import { type PersonView, present, withPerson } from "../workspaces/people";
import { type ReleaseState, statesOf } from "./release-state";

const CLOSED_DAYS = 7;

export interface ReleaseView {
  id: string;
  blockId: string;
  status: ReleaseStatus;
  /** It waits for this reader's agreement. */
  needsMe: boolean;
  proposer: PersonView;
  /** Null when this reader cannot open it. */
  room: { id: string; title: string } | null;
  /** How many people can open that room. */
  audience: number;
  /** Exactly what would become ordinary text. Null when this reader does not cover it. */
  markdown: string | null;
  /** A room has no name for someone who cannot open it. */
  sources: { kind: "dataset" | "room"; name: string | null; fields: string[]; owner: PersonView; agreed: boolean }[];
  /** Why it cannot go ahead. */
  obstacle: string | null;
  createdAt: string;
}

async function viewReleases(db: Db, states: ReleaseState[]): Promise<ReleaseView[]> {
  const { personId } = currentMember();
  const reader = await clearanceFor(
    db,
    personId,
    states.map(({ block }) => block.content.label),
  );
  const inRooms = { id: { in: states.map(({ block }) => block.roomId) } };
  const rooms = await db.room.findMany({ where: inRooms, include: { _count: { select: { shares: true } } } });
  const openRooms = await db.room.findMany({
    where: { ...inRooms, ...roomsOpenTo(personId) },
    select: { id: true, title: true },
  });
  const proposers = await db.member.findMany({
    where: { personId: { in: states.map(({ release }) => release.proposerId) } },
    ...withPerson,
  });
  const everyone = await db.member.count({ where: present });

  return states.map(({ release, block, sources, obstacle }) => {
    const { id, blockId, status } = release;
    const room = rooms.find((each) => each.id === block.roomId);
    const proposer = proposers.find(({ person }) => person.id === release.proposerId);
    if (!room || !proposer) throw new Error("A release has lost its room or its proposer.");
    return {
      id,
      blockId,
      status,
      needsMe:
        status === "pending" && !obstacle && sources.some(({ owner, agreed }) => owner.id === personId && !agreed),
      proposer: proposer.person,
      room: openRooms.find((each) => each.id === block.roomId) ?? null,
      audience: room.everyoneRole ? everyone : room._count.shares + 1,
      markdown: covers(reader, block.content.label) ? release.markdown : null,
      sources: sources.map(({ id: sourceId, name, ...source }) => ({
        ...source,
        name: source.kind === "dataset" || reader.roomIds.has(sourceId) ? name : null,
      })),
      obstacle: (status === "pending" && obstacle) || null,
      createdAt: release.createdAt.toISOString(),
    };
  });
}

/** Those that the current member proposed or owns a source of: all that are pending, and those that ended lately. Newest first. */
export function listReleases(): Promise<ReleaseView[]> {
  return inWorkspace(async (db) => {
    const { personId } = currentMember();
    const found = await db.$queryRaw<{ id: string }[]>`
      SELECT release.id FROM "Release" release JOIN "Block" block ON block.id = "blockId"
      WHERE (status = 'pending' OR "updatedAt" > now() - make_interval(days => ${CLOSED_DAYS}))
        AND ("proposerId" = ${personId} OR EXISTS (
          SELECT FROM jsonb_array_elements(label) AS source
          WHERE source ->> 'datasetId' IN (SELECT id FROM "Dataset" WHERE "ownerId" = ${personId})
            OR source ->> 'roomId' IN (SELECT id FROM "Room" WHERE "ownerId" = ${personId} AND id <> block."roomId")
        ))`;
    if (found.length === 0) return [];
    const releases = await db.release.findMany({
      where: { id: { in: found.map(({ id }) => id) } },
      orderBy: { createdAt: "desc" },
    });
    return viewReleases(db, releases.map(await statesOf(db, releases)));
  });
}
