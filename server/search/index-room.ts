import * as Y from "yjs";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { BODY_FIELD } from "@/lib/editor/schema";
import { fold } from "@/lib/search/fold";
import { toStorable } from "@/lib/storable";
import { inWorkspace } from "../platform/database";
import { applyUpdates } from "../rooms/update-log";

/** The words that a node shows without holding them as text, by the attribute that has them. */
const SHOWN: Record<string, string> = { agentMention: "name", personMention: "name", attachment: "name", image: "alt" };
const INLINE = new Set(["agentMention", "personMention", "image"]);

/** Reads the Yjs tree itself, so that it finds the text of a node that the schema does not know. */
function readBody(body: Y.XmlFragment): { text: string; blockIds: string[] } {
  const [pieces, blockIds] = [[] as string[], new Set<string>()];
  for (const node of body.createTreeWalker(() => true)) {
    if (node instanceof Y.XmlText) {
      for (const { insert } of node.toDelta() as { insert: unknown }[])
        if (typeof insert === "string") pieces.push(insert);
    } else if (node instanceof Y.XmlElement) {
      const attrs = node.getAttributes();
      if (node.nodeName === "sealedBlock") blockIds.add(textAttribute(attrs, "id"));
      if (!INLINE.has(node.nodeName)) pieces.push("\n");
      pieces.push(textAttribute(attrs, SHOWN[node.nodeName] ?? ""));
    }
  }
  return {
    text: toStorable(pieces.join("").replace(/\n+/g, "\n").trim()),
    blockIds: [...blockIds].map((id) => toStorable(id)),
  };
}

/** Stores a room's committed text for searching. Checks no access, and never replaces a newer text with an older. */
export async function indexRoom(roomId: string): Promise<void> {
  const updates = await inWorkspace((db) => db.roomUpdate.findMany({ where: { roomId }, orderBy: { id: "asc" } }));
  const upTo = updates.at(-1)?.id;
  if (upTo === undefined) return;
  const document = applyUpdates(
    new Y.Doc(),
    updates.map(({ data }) => data),
  );
  const { text, blockIds } = readBody(document.getXmlFragment(BODY_FIELD));
  await inWorkspace(async (db) => {
    // ON CONFLICT watches one of the table's two unique indexes, and two first inserts could meet on the other.
    await db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`index ${roomId}`}, 0))`;
    await db.$executeRaw`
      INSERT INTO "RoomText" ("roomId", text, folded, "blockIds", "upTo")
      SELECT id, ${text}, ${fold(text)}, ${blockIds}, ${upTo} FROM "Room" WHERE id = ${roomId} FOR KEY SHARE
      ON CONFLICT ("roomId") DO UPDATE
      SET text = excluded.text, folded = excluded.folded, "blockIds" = excluded."blockIds", "upTo" = excluded."upTo"
      WHERE "RoomText"."upTo" < excluded."upTo"`;
  });
}

/** A job indexes a room soon after each edit. This catches up with what it has not reached, so a search finds all that is saved. */
export async function catchUp(roomIds: string[]): Promise<void> {
  const stale = await inWorkspace(
    (db) => db.$queryRaw<{ id: string }[]>`
      SELECT room.id FROM unnest(${roomIds}::text[]) AS room(id) LEFT JOIN "RoomText" ON "roomId" = room.id
      WHERE coalesce("upTo", 0) < (SELECT max(id) FROM "RoomUpdate" WHERE "RoomUpdate"."roomId" = room.id)`,
  );
  for (const { id } of stale) await indexRoom(id);
}
