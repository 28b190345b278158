import { randomUUID } from "node:crypto";
import type { JSONContent } from "@tiptap/core";
import { type BlockContent, hasEnded } from "@/lib/blocks/block-content";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { join } from "@/lib/labels/label";
import { Labelled } from "@/lib/labels/labelled";
import { currentMember } from "../../platform/actor";
import type { Db } from "../../platform/database";
import { createBlock, isKnownTo, loadBlocks } from "./block-store";

function sealedBlocksIn(node: JSONContent): JSONContent[] {
  return node.type === "sealedBlock" ? [node] : (node.content ?? []).flatMap(sealedBlocksIn);
}

/** No run writes to a copy, so an answer that is under way stops where it is. */
function ended(content: BlockContent): BlockContent {
  if (hasEnded(content.status)) return content;
  return { ...content, status: "cancelled", steps: content.steps.filter(({ state }) => state !== "running") };
}

/**
 * Copies a document's sealed blocks unopened, and gives the document with the copies' ids. A copy keeps every source,
 * the first room among them, and gains the second room (P6). An id that names another room's block stays as dead as it was.
 */
export async function copyBlocks(
  db: Db,
  document: JSONContent,
  fromRoomId: string,
  roomId: string,
): Promise<JSONContent> {
  const result = structuredClone(document);
  const nodes = sealedBlocksIn(result);
  const blocks = await loadBlocks(db, {
    roomId: fromRoomId,
    id: { in: nodes.map(({ attrs }) => textAttribute(attrs, "id")) },
  });
  const copyIds = new Map<string, string>();
  for (const block of blocks.filter((each) => isKnownTo(each, currentMember().personId))) {
    const { content, label } = block.content.map(ended).forStorage();
    const site = { id: randomUUID(), roomId, place: block.place, privateToId: block.privateToId };
    await createBlock(db, site, block.byline, new Labelled(content, join(label, [{ kind: "room", roomId }])));
    copyIds.set(block.id, site.id);
  }
  for (const node of nodes)
    node.attrs = { ...node.attrs, id: copyIds.get(textAttribute(node.attrs, "id")) ?? randomUUID() };
  return result;
}
