import { type BlockContent, blockContentSchema, type Byline, bylineSchema, hasEnded } from "@/lib/blocks/block-content";
import { blockText } from "@/lib/blocks/block-text";
import { CarrelError } from "@/lib/errors";
import { type Label, labelSchema } from "@/lib/labels/label";
import { Labelled } from "@/lib/labels/labelled";
import type { RoomAccess } from "@/lib/room-roles";
import { fold } from "@/lib/search/fold";
import { requireRoom } from "../../access/room-access";
import { currentMember } from "../../platform/actor";
import type { Db } from "../../platform/database";
import { publish } from "../../platform/events";
import type { BlockPlace, Prisma } from "../../platform/generated/client";

export interface BlockSite {
  id: string;
  roomId: string;
  place: BlockPlace;
  /** The only person who may know that it exists. */
  privateToId: string | null;
}

export interface StoredBlock extends BlockSite {
  byline: Byline;
  content: Labelled<BlockContent>;
  run: { id: string; requestId: string | null } | null;
}

export async function loadBlocks(db: Db, where: Prisma.BlockWhereInput): Promise<StoredBlock[]> {
  const rows = await db.block.findMany({
    where,
    orderBy: { createdAt: "asc" },
    include: { run: { select: { id: true, requestId: true } } },
  });
  return rows.map(({ id, roomId, place, privateToId, byline, content, label, run }) => ({
    id,
    roomId,
    place,
    privateToId,
    byline: bylineSchema.parse(byline),
    content: new Labelled(blockContentSchema.parse(JSON.parse(content)), labelSchema.parse(label)),
    run,
  }));
}

export function isKnownTo({ privateToId }: BlockSite, personId: string): boolean {
  return (privateToId ?? personId) === personId;
}

export async function requireBlock(db: Db, id: string, needed: RoomAccess): Promise<StoredBlock> {
  const [block] = await loadBlocks(db, { id });
  if (!block || !isKnownTo(block, currentMember().personId))
    throw new CarrelError("not_found", "That block does not exist.");
  await requireRoom(db, block.roomId, needed);
  return block;
}

export async function createBlock(
  db: Db,
  site: BlockSite,
  byline: Byline,
  content: Labelled<BlockContent>,
): Promise<void> {
  const { count } = await db.block.createMany({
    data: { ...site, byline, ...columnsOf(content) },
    skipDuplicates: true,
  });
  if (count === 0) throw new CarrelError("conflict", "That block exists already.");
  await publish(db, { topic: "block", id: site.id, roomId: site.roomId });
}

/** The content and its label change in one statement, so no reader ever sees new content under an old label. */
export async function writeBlock(db: Db, id: string, content: Labelled<BlockContent>): Promise<void> {
  const { roomId } = await db.block.update({ where: { id }, data: columnsOf(content), select: { roomId: true } });
  await publish(db, { topic: "block", id, roomId });
}

function columnsOf(content: Labelled<BlockContent>): { content: string; folded: string; label: Label } {
  const stored = content.forStorage();
  // Not while it streams, which writes many times a second.
  const folded = hasEnded(stored.content.status) ? fold(blockText(stored.content)) : "";
  return { content: JSON.stringify(stored.content), folded, label: stored.label };
}
