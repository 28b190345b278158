import { z } from "zod";
import { CarrelError } from "@/lib/errors";
import { type Label, labelSchema } from "@/lib/labels/label";
import { Labelled } from "@/lib/labels/labelled";
import { displays } from "@/lib/live-blocks/display";
import type { RoomAccess } from "@/lib/room-roles";
import { clearanceFor } from "../access/clearance";
import { requireRoom } from "../access/room-access";
import { currentMember } from "../platform/actor";
import type { Db } from "../platform/database";
import type { Prisma } from "../platform/generated/client";
import { withPerson } from "../workspaces/people";
import { boundQuerySchema } from "./bound-query";

const pinSchema = boundQuerySchema.extend({
  title: z.string(),
  display: z.enum(displays),
  /** A language model wrote the query, or an earlier form of it, and may have put what it had read into it. */
  byModel: z.boolean(),
});
export type Pin = z.infer<typeof pinSchema>;

export interface StoredLiveBlock {
  id: string;
  roomId: string;
  version: number;
  pinnedBy: string;
  pin: Labelled<Pin>;
}

export function columnsOf(pin: Labelled<Pin>): { pin: string; label: Label } {
  const { content, label } = pin.forStorage();
  return { pin: JSON.stringify(content), label };
}

export async function loadLiveBlocks(db: Db, where: Prisma.LiveBlockWhereInput): Promise<StoredLiveBlock[]> {
  const rows = await db.liveBlock.findMany({ where, include: { pinner: withPerson } });
  return rows.map(({ id, roomId, version, pinner, pin, label }) => ({
    id,
    roomId,
    version,
    pinnedBy: pinner.person.name,
    pin: new Labelled(pinSchema.parse(JSON.parse(pin)), labelSchema.parse(label)),
  }));
}

export async function requireLiveBlock(db: Db, id: string, needed: RoomAccess): Promise<StoredLiveBlock> {
  const [block] = await loadLiveBlocks(db, { id });
  if (!block) throw new CarrelError("not_found", "That live block does not exist.");
  await requireRoom(db, block.roomId, needed);
  return block;
}

export async function requireOpenPin(db: Db, { pin }: StoredLiveBlock): Promise<Pin> {
  const opened = pin.openFor(await clearanceFor(db, currentMember().personId, [pin.label]));
  if (!opened) throw new CarrelError("access_denied", "That live block is sealed to you.");
  return opened;
}
