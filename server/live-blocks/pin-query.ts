import { randomUUID } from "node:crypto";
import type { Query } from "@/lib/data/query";
import { roomSchema } from "@/lib/editor/parse-markdown";
import { CarrelError } from "@/lib/errors";
import { Labelled } from "@/lib/labels/labelled";
import { type Display, layOut, type Shape, suggestDisplay } from "@/lib/live-blocks/display";
import { requireRoom } from "../access/room-access";
import { record } from "../journal/record";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import { appendNodes } from "../rooms/documents";
import { bindQuery } from "./bound-query";
import { columnsOf, type Pin, requireLiveBlock, requireOpenPin } from "./live-store";

export interface Look {
  title: string;
  /** Without it, one that suits the query. */
  display?: Display;
}

/** Refuses a display that the query's columns do not fit. */
export function fitLook({ title, display: chosen }: Look, shape: Shape): Required<Look> {
  return { title, display: layOut(chosen ?? suggestDisplay(shape), shape).display };
}

export async function storePin(db: Db, roomId: string, pin: Labelled<Pin>): Promise<string> {
  const id = randomUUID();
  await db.liveBlock.create({ data: { id, roomId, pinnerId: currentMember().personId, ...columnsOf(pin) } });
  record(db, { type: "live_block.pinned", liveBlockId: id, roomId });
  return id;
}

/** For a caller that has no editor to put the block's node in place with. */
export function appendLiveBlock(roomId: string, id: string): Promise<void> {
  return appendNodes(roomId, [roomSchema.node("liveBlock", { id })]);
}

/** A query that a person wrote is the room's text, like all else that they type there. They need no grant for it. */
export async function pinQuery(roomId: string, query: Query, look: Look, append: boolean): Promise<{ id: string }> {
  const id = await inWorkspace(async (db) => {
    await requireRoom(db, roomId, "editor");
    const { bound, shape } = await bindQuery(db, query);
    const pin = { ...bound, ...fitLook(look, shape), byModel: false };
    return storePin(db, roomId, new Labelled(pin, [{ kind: "room", roomId }]));
  });
  if (append) await appendLiveBlock(roomId, id);
  return { id };
}

/**
 * An editor who covers a block can change it, and it keeps its label. Saving binds its names anew, which is how a block
 * is pointed at the successor of a deleted dataset. `version` is the one that they started from.
 */
export function editLiveBlock(id: string, version: number, query: Query, look: Look): Promise<void> {
  return inWorkspace(async (db) => {
    const block = await requireLiveBlock(db, id, "editor");
    const { byModel } = await requireOpenPin(db, block);
    const { bound, shape } = await bindQuery(db, query);
    const { count } = await db.liveBlock.updateMany({
      where: { id, version },
      data: {
        version: version + 1,
        ...columnsOf(block.pin.map(() => ({ ...bound, ...fitLook(look, shape), byModel }))),
      },
    });
    if (count === 0) {
      throw new CarrelError("conflict", "Someone changed this block while you edited it. Open it again to see how.");
    }
    record(db, { type: "live_block.edited", liveBlockId: id, roomId: block.roomId });
    await publish(db, { topic: "liveBlock", id });
  });
}
