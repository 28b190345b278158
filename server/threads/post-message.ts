import { randomUUID } from "node:crypto";
import { CarrelError } from "@/lib/errors";
import { requireRoom } from "../access/room-access";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import type { Thread } from "../platform/generated/client";
import { accessToAsk, admitRun, createRun } from "../runs/create-run";
import { announceThread, holdThread } from "./thread-access";
import { threadHistory } from "./thread-history";

export interface NewMessage {
  roomId: string;
  /** Without it, the message starts a thread. */
  threadId?: string;
  isPrivate?: boolean;
  /** The agent that is to answer. Without it, the message is for people. */
  agent?: string;
  text: string;
}

async function threadFor(db: Db, { roomId, threadId, isPrivate }: NewMessage): Promise<Thread> {
  await requireRoom(db, roomId, "viewer");
  if (!threadId)
    return db.thread.create({ data: { roomId, starterId: currentMember().personId, isPrivate: isPrivate ?? false } });
  const thread = await holdThread(db, threadId);
  if (thread.roomId !== roomId) throw new CarrelError("not_found", "That thread is in another room.");
  if (isPrivate && !thread.isPrivate)
    throw new CarrelError("invalid_input", "That thread is shared, so nothing was posted.");
  return thread;
}

export function postMessage(message: NewMessage): Promise<{ threadId: string; runId: string | null }> {
  return inWorkspace(async (db) => {
    const { roomId, text } = message;
    const { personId: authorId } = currentMember();
    const thread = await threadFor(db, message);
    const site = {
      id: randomUUID(),
      roomId,
      place: "thread",
      privateToId: thread.isPrivate ? authorId : null,
    } as const;
    await requireRoom(db, roomId, accessToAsk(site));
    const agent = message.agent === undefined ? undefined : await admitRun(db, site, message.agent);
    const run =
      agent &&
      (await createRun(db, site, { agent, question: text, context: await threadHistory(db, thread.id, agent) }));
    await db.threadMessage.create({ data: { threadId: thread.id, authorId, text, blockId: run && site.id } });
    await announceThread(db, thread);
    return { threadId: thread.id, runId: run?.runId ?? null };
  });
}
