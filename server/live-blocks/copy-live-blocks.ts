import { randomUUID } from "node:crypto";
import type { JSONContent } from "@tiptap/core";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { isJustRoom, join, labelSchema } from "@/lib/labels/label";
import type { Db } from "../platform/database";

function liveBlocksIn(node: JSONContent): JSONContent[] {
  return node.type === "liveBlock" ? [node] : (node.content ?? []).flatMap(liveBlocksIn);
}

/**
 * Copies a document's live blocks unopened, and gives the document with the copies' ids. A query that is just the first
 * room's text becomes the second's, like the text around it. Any other keeps every source, and gains the second room (P6).
 */
export async function copyLiveBlocks(
  db: Db,
  document: JSONContent,
  fromRoomId: string,
  roomId: string,
): Promise<JSONContent> {
  const result = structuredClone(document);
  const nodes = liveBlocksIn(result);
  const rows = await db.liveBlock.findMany({
    where: { roomId: fromRoomId, id: { in: nodes.map(({ attrs }) => textAttribute(attrs, "id")) } },
  });
  const copies = new Map(
    rows.map(({ id, pinnerId, pin, label: stored }) => {
      const sources = labelSchema.parse(stored);
      const label = join(isJustRoom(sources, fromRoomId) ? [] : sources, [{ kind: "room", roomId }]);
      return [id, { id: randomUUID(), roomId, pinnerId, pin, label }];
    }),
  );
  await db.liveBlock.createMany({ data: [...copies.values()] });
  for (const node of nodes) node.attrs = { id: copies.get(textAttribute(node.attrs, "id"))?.id ?? randomUUID() };
  return result;
}
