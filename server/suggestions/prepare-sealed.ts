import { hasEnded } from "@/lib/blocks/block-content";
import { join } from "@/lib/labels/label";
import { Labelled } from "@/lib/labels/labelled";
import { clearanceFor } from "../access/clearance";
import { currentMember } from "../platform/actor";
import type { Db } from "../platform/database";
import { createBlock, loadBlocks, writeBlock } from "../rooms/blocks/block-store";
import { finalReply } from "./settle-selection";
import type { Content, StoredSuggestion } from "./suggestion-store";

/** Makes ready the sealed block that accepting a labelled suggestion inserts, or says why the current member cannot. */
export async function prepareSealed(
  db: Db,
  { id, roomId, blockId, content: labelled }: StoredSuggestion,
  content: Content & { kind: "answer" | "sealed" },
): Promise<string | undefined> {
  const [block] = await loadBlocks(db, { id: blockId });
  const reader = await clearanceFor(db, currentMember().personId, [block?.content.label ?? []]);
  const answer = block?.content.openFor(reader);
  if (!block?.run || !answer) return "It is sealed to you. Only an editor who can read it can accept it.";
  // An answer whose label is just the room becomes an edit a moment after its run.
  const isSettling = answer.status === "succeeded" && block.content.openForRoom(roomId) !== undefined;
  if (!hasEnded(answer.status) || isSettling) return "The agent is still writing it.";

  if (content.kind === "answer") {
    if (answer.status !== "succeeded") return "Its run did not finish, so there is nothing to accept.";
    const text = await finalReply(db, block.run.id);
    await db.block.update({ where: { id: blockId }, data: { place: "document" } });
    await writeBlock(
      db,
      blockId,
      block.content.map((whole) => ({ ...whole, text })),
    );
    return undefined;
  }
  // The host's notices of what was withheld come along, and with them the run's whole label.
  const written = { ...answer, status: "succeeded", text: content.parts.join("\n\n") } as const;
  await createBlock(
    db,
    { id, roomId, place: "document", privateToId: null },
    block.byline,
    new Labelled(
      { ...written, table: undefined, error: undefined, editedBy: undefined },
      join(labelled.label, block.content.label),
    ),
  );
  return undefined;
}
