import { type BlockContent, hasEnded } from "@/lib/blocks/block-content";
import { CarrelError } from "@/lib/errors";
import { covers } from "@/lib/labels/label";
import { clearanceFor, clearancesFor } from "../../access/clearance";
import { record } from "../../journal/record";
import { currentMember } from "../../platform/actor";
import { type Db, inWorkspace } from "../../platform/database";
import { type PersonView, requireMember, present, withPerson } from "../../workspaces/people";
import { requireBlock, type StoredBlock, writeBlock } from "./block-store";

export async function requireCovered(db: Db, { content }: StoredBlock): Promise<BlockContent> {
  const opened = content.openFor(await clearanceFor(db, currentMember().personId, [content.label]));
  if (!opened) throw new CarrelError("access_denied", "That block is sealed to you.");
  return opened;
}

/** Who else can see a block that the current member can. */
export function blockReaders(blockId: string): Promise<{ readers: PersonView[] }> {
  return inWorkspace(async (db) => {
    const block = await requireBlock(db, blockId, "viewer");
    await requireCovered(db, block);
    const members = await db.member.findMany({
      where: { personId: { not: currentMember().personId }, ...present },
      ...withPerson,
    });
    const others = members.map(({ person }) => person).sort((a, b) => a.name.localeCompare(b.name));
    const { label } = block.content;
    const clearance = await clearancesFor(
      db,
      others.map(({ id }) => id),
      [label],
    );
    return { readers: others.filter(({ id }) => covers(clearance(id), label)) };
  });
}

/** An editor who covers a block can change its text. It keeps its label, and the host's table and notices. */
export function editBlock(blockId: string, text: string): Promise<void> {
  return inWorkspace(async (db) => {
    const block = await requireBlock(db, blockId, "editor");
    if (!hasEnded((await requireCovered(db, block)).status))
      throw new CarrelError("conflict", "The agent is still writing that block.");
    const { name: editedBy } = await requireMember(db, currentMember().personId);
    await writeBlock(
      db,
      blockId,
      block.content.map((content) => ({ ...content, text, editedBy })),
    );
    record(db, { type: "block.edited", blockId, roomId: block.roomId });
  });
}
