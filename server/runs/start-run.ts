import { randomUUID } from "node:crypto";
import type { BlockContent } from "@/lib/blocks/block-content";
import { CarrelError } from "@/lib/errors";
import { Labelled } from "@/lib/labels/labelled";
import type { Message } from "@/lib/runner/messages";
import { requireRoom } from "../access/room-access";
import { record } from "../journal/record";
import { agentNamed } from "../models/agents";
import { currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { enqueue } from "../platform/jobs";
import { createBlock } from "../rooms/blocks/block-store";
import { appendQuestion } from "../rooms/documents";
import { requireMember } from "../workspaces/people";
import { runReady } from "./run-store";

/** So that one person cannot take every worker. Waiting runs hold none, and do not count. */
const MAX_RUNS_AT_ONCE = 20;

export interface NewRun {
  roomId: string;
  agent: string;
  question: string;
  /** The block that the asker's editor has put under the question. Without it, both go at the document's end. */
  blockId?: string;
}

/** Starts a run on behalf of the current member. Its question is the room's text, so its label starts as that room. */
export async function startRun({ roomId, agent: name, question, blockId: placed }: NewRun): Promise<{ runId: string }> {
  const { personId, via } = currentMember();
  const agent = await inWorkspace(async (db) => {
    await requireRoom(db, roomId, "editor");
    if ((await db.run.count({ where: { personId, status: { in: ["queued", "running"] } } })) >= MAX_RUNS_AT_ONCE) {
      throw new CarrelError(
        "rate_limited",
        `You have ${MAX_RUNS_AT_ONCE} runs under way. Wait for one to end, or cancel it.`,
      );
    }
    return agentNamed(db, name);
  });
  const blockId = placed ?? randomUUID();
  if (!placed) await appendQuestion(roomId, { agent: agent.name, question, blockId });

  return inWorkspace(async (db) => {
    const byline = {
      agent: agent.name,
      provider: agent.provider,
      personId,
      personName: (await requireMember(db, personId)).name,
    };
    const answer = new Labelled<BlockContent>({ status: "queued", text: "", steps: [], notices: [] }, [
      { kind: "room", roomId },
    ]);
    await createBlock(db, { id: blockId, roomId }, byline, answer);
    const { id: runId } = await db.run.create({ data: { roomId, blockId, personId, via, agent, status: "queued" } });
    await db.runStep.create({
      data: { runId, seq: 0, message: JSON.stringify({ role: "user", text: question } satisfies Message) },
    });
    record(db, { type: "run.started", runId, roomId, agent: agent.name, modelId: agent.model?.id ?? null });
    await enqueue(db, runReady, { runId });
    return { runId };
  });
}
