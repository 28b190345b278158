import { listNames } from "@/lib/data/field-names";
import { type Query, querySchema } from "@/lib/data/query";
import { CarrelError } from "@/lib/errors";
import { covers, dataSources, type Label, labelSchema } from "@/lib/labels/label";
import { Labelled } from "@/lib/labels/labelled";
import { MAX_LIVE_ROWS } from "@/lib/live-blocks/display";
import { messageSchema } from "@/lib/runner/messages";
import { clearanceFor } from "../access/clearance";
import { loadDatasets } from "../access/dataset-record";
import { roomsOpenTo } from "../access/room-access";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { requireBlock, type StoredBlock } from "../rooms/blocks/block-store";
import { bindQuery } from "./bound-query";
import { appendLiveBlock, fitLook, type Look, storePin } from "./pin-query";

/** The query behind an answer's table, with the label that the run had as it wrote it: without that query's own result. */
async function lastQuery(db: Db, { run, content }: StoredBlock): Promise<{ query: Query; label: Label }> {
  const rows = run ? await db.runStep.findMany({ where: { runId: run.id }, orderBy: { seq: "asc" } }) : [];
  const steps = rows.map(({ message, label }) => ({ ...messageSchema.parse(JSON.parse(message)), label }));
  const answer = steps.findLast((step) => step.role === "tool" && step.name === "query" && step.outcome.ok);
  for (const step of steps) {
    if (step.role !== "assistant" || answer?.role !== "tool") continue;
    const call = step.toolCalls.find(({ id }) => id === answer.callId);
    // A step that was stored without a label has at most the label that its run ended with.
    if (call)
      return { query: querySchema.parse(call.arguments), label: labelSchema.parse(step.label ?? content.label) };
  }
  throw new CarrelError("not_found", "That answer has no query to pin.");
}

/** The query's names are bound now, and a field of the same name may have taken the place of one that the answer read. */
async function refuseRemoved(db: Db, label: Label): Promise<void> {
  const sources = dataSources(label);
  for (const { id, name, removedFields } of await loadDatasets(db, { id: { in: sources.map((s) => s.datasetId) } })) {
    const gone = removedFields.filter((field) => sources.some((s) => s.datasetId === id && s.fieldId === field.id));
    if (gone.length > 0) {
      throw new CarrelError(
        "conflict",
        `That answer read ${listNames(gone)}, which "${name}" has lost since. Ask again.`,
      );
    }
  }
}

/** Pins the last query of an answer that the current member can open, in the answer's room. */
export async function pinAnswer(blockId: string, look: Look, append: boolean): Promise<{ id: string }> {
  const { id, roomId } = await inWorkspace(async (db) => {
    const block = await requireBlock(db, blockId, "editor");
    const { label: answerLabel } = block.content;
    if (!covers(await clearanceFor(db, currentMember().personId, [answerLabel]), answerLabel))
      throw new CarrelError("access_denied", "That block is sealed to you.");
    await refuseRemoved(db, answerLabel);
    const { query, label } = await lastQuery(db, block);
    const { limit, ...unlimited } = query;
    const { bound, shape } = await bindQuery(db, (limit ?? 0) > MAX_LIVE_ROWS ? unlimited : query);
    const pin = { ...bound, ...fitLook(look, shape), byModel: block.byline.provider !== null };
    return { id: await storePin(db, block.roomId, new Labelled(pin, label)), roomId: block.roomId };
  });
  if (append) await appendLiveBlock(roomId, id);
  return { id };
}

export async function pinRun(runId: string, look: Look): Promise<{ id: string }> {
  const where = { id: runId, room: roomsOpenTo(currentMember().personId) };
  const run = await inWorkspace((db) => db.run.findFirst({ where, select: { blockId: true } }));
  if (!run) throw new CarrelError("not_found", "That run does not exist, or its room is not shared with you.");
  return pinAnswer(run.blockId, look, true);
}
