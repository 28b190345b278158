import { randomUUID } from "node:crypto";
import { inWorkspace } from "../platform/database";
import { appendQuestion } from "../rooms/documents";
import { admitRun, createRun } from "./create-run";

export interface NewRun {
  roomId: string;
  agent: string;
  question: string;
  /** The block that the asker's editor has put under the question. Without it, both go at the document's end. */
  blockId?: string;
}

/** Asks an agent in a room's document. */
export async function startRun({ roomId, agent: name, question, blockId: placed }: NewRun): Promise<{ runId: string }> {
  const site = { id: placed ?? randomUUID(), roomId, place: "document", privateToId: null } as const;
  const agent = await inWorkspace((db) => admitRun(db, site, name));
  if (!placed) await appendQuestion(roomId, { agent: agent.name, question, blockId: site.id });
  return inWorkspace((db) => createRun(db, site, { agent, question }));
}
