import { roomSchema } from "@/lib/editor/parse-markdown";
import { messageSchema } from "@/lib/runner/messages";
import { markdownFor } from "@/lib/suggestions/agent-text";
import { mergeEdit } from "@/lib/suggestions/merge";
import { continueSelection, replaceSelection, selectedBlocks, type Selection } from "@/lib/suggestions/selection";
import type { SelectionAction } from "@/lib/suggestions/suggestion";
import { type Db, inWorkspace } from "../platform/database";
import { handleJob, type JobHandler } from "../platform/jobs";
import { loadBlocks } from "../rooms/blocks/block-store";
import { selectionAnswered } from "../runs/run-store";
import { agentTextReader, toJSON } from "./read-agent-text";
import { restoreHidden } from "./restore-hidden";
import { ANSWER_KEY, announceSuggestions, columnsOf, type Content, loadSuggestions } from "./suggestion-store";

/** What the agent said last, without what it said on the way to a tool. */
export async function finalReply(db: Db, runId: string): Promise<string> {
  const step = await db.runStep.findFirstOrThrow({ where: { runId }, orderBy: { seq: "desc" } });
  const message = messageSchema.parse(JSON.parse(step.message));
  const text = message.role === "assistant" ? message.text.trim() : "";
  // Models wrap their reply in spite of being told not to.
  return (/^```(?:markdown|md)\n([^]*)\n```$/.exec(text) ?? /^<selection>([^]*)<\/selection>$/.exec(text))?.[1] ?? text;
}

function editFor(selection: Selection, action: SelectionAction, reply: string): Content {
  const [read, blocks, selected] = [agentTextReader(), selection.doc.children, selectedBlocks(selection)];
  let [base, proposed] = [blocks, blocks];
  if (action === "summarise") proposed = [...blocks, ...read(reply, [])];
  else if (action === "continue") proposed = continueSelection(selection, read(reply, []));
  else if (reply) {
    // Both sides pass through Markdown, so that what it cannot hold is never taken for a change.
    const shown = markdownFor(selected);
    base = replaceSelection(selection, read(shown, selected));
    proposed = replaceSelection(selection, read(restoreHidden(reply, shown), selected));
  }
  const edit = { base: toJSON(base), proposed: toJSON(proposed) };
  const merge = mergeEdit(roomSchema, edit, blocks);
  return "obstacle" in merge && merge.obstacle === "done" ? { kind: "unchanged" } : { kind: "edit", ...edit };
}

/** An answer on a selection whose label is just its room becomes an edit. Any other can only be inserted sealed. */
export const settleSelection: JobHandler = handleJob(selectionAnswered, async ({ runId }) => {
  const found = await inWorkspace(async (db) => {
    const [block] = await loadBlocks(db, { run: { id: runId } });
    if (!block) return undefined;
    if (!block.content.openForRoom(block.roomId)) return announceSuggestions(db, block.roomId).then(() => undefined);
    const [suggestion] = await loadSuggestions(db, { blockId: block.id, key: ANSWER_KEY, status: "open" });
    return suggestion && { suggestion, reply: await finalReply(db, runId) };
  });
  const asked = found?.suggestion.content.openForRoom(found.suggestion.roomId);
  if (!found?.suggestion.ask || asked?.kind !== "answer") return;
  const { id, roomId, content, ask } = found.suggestion;
  const doc = roomSchema.nodeFromJSON({ type: "doc", content: asked.blocks });
  const edit = content.map(() => editFor({ doc, from: asked.from, to: asked.to }, ask.action, found.reply));
  await inWorkspace(async (db) => {
    await db.suggestion.updateMany({ where: { id, status: "open" }, data: columnsOf(edit) });
    await announceSuggestions(db, roomId);
  });
});
