import { contentMarkdown } from "@/lib/blocks/block-markdown";
import { inWorkspace } from "../platform/database";
import { enqueue, handleJob, type JobHandler } from "../platform/jobs";
import { loadBlocks } from "../rooms/blocks/block-store";
import { replaceBlock } from "../rooms/documents";
import { runSucceeded } from "./run-store";

const LOOK_AGAIN_MS = 1000;
const GIVE_UP_MS = 15_000;

/** An answer in the document whose label is just its room becomes ordinary text there. Any other stays a sealed block. */
export const settleAnswer: JobHandler = handleJob(runSucceeded, async ({ runId }) => {
  const [block] = await inWorkspace((db) => loadBlocks(db, { run: { id: runId }, place: "document" }));
  const content = block?.content.openForRoom(block.roomId);
  if (!block || !content) return;
  const { agent, personName } = block.byline;
  if (await replaceBlock(block.roomId, block.id, { agent, personName, markdown: contentMarkdown(content) })) return;
  // The asker's edit that places the block may still be on its way. If it never comes in time, the block shows as it is.
  await inWorkspace(async (db) => {
    const isRecent = await db.run.count({ where: { id: runId, endedAt: { gt: new Date(Date.now() - GIVE_UP_MS) } } });
    if (isRecent) await enqueue(db, runSucceeded, { runId }, { runAt: new Date(Date.now() + LOOK_AGAIN_MS) });
  });
});
