import { prosemirrorToYDoc } from "@tiptap/y-tiptap";
import * as Y from "yjs";
import { BODY_FIELD } from "@/lib/editor/schema";
import { CarrelError } from "@/lib/errors";
import { record } from "../journal/record";
import { currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import type { RoomRole } from "../platform/generated/client";
import { site } from "../platform/site";
import { readMarkdown } from "./read-markdown";
import { announceEdit } from "./room-edited";

export interface NewRoom {
  title: string;
  markdown?: string;
  /** The role of every member. Without it, the room is private. */
  everyone?: RoomRole;
}

export async function createRoom({ title, markdown = "", everyone }: NewRoom): Promise<{ id: string; url: string }> {
  const { personId } = currentMember();
  const text = readMarkdown(markdown);
  if (!text) throw new CarrelError("too_large", "That Markdown is nested too deeply, or takes too long to read.");
  const data = new Uint8Array(Y.encodeStateAsUpdate(prosemirrorToYDoc(text, BODY_FIELD)));
  return inWorkspace(async (db) => {
    const { slug } = await db.workspace.findFirstOrThrow();
    const { id } = await db.room.create({ data: { title, ownerId: personId, everyoneRole: everyone } });
    await db.roomUpdate.createMany({ data: { roomId: id, data, isSnapshot: true } });
    await announceEdit(db, id);
    record(db, { type: "room.created", roomId: id, everyone: everyone ?? null });
    await publish(db, { topic: "rooms", id, personIds: everyone ? undefined : [personId] });
    return { id, url: `${site().url}/w/${slug}/rooms/${id}` };
  });
}
