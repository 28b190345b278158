import { contentMarkdown, placeholderMarkdown } from "@/lib/blocks/block-markdown";
import { requireRoom } from "../access/room-access";
import { currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { loadBlocks } from "../rooms/blocks/block-store";
import { viewBlocks } from "../rooms/blocks/view-blocks";
import { type PersonView, withPerson } from "../workspaces/people";
import { mayDeleteThread, requireThread, threadsOpenTo } from "./thread-access";

const TITLE_LENGTH = 120;

export interface ThreadSummary {
  id: string;
  /** The start of its first message. */
  title: string;
  isPrivate: boolean;
  messageCount: number;
  lastAt: string;
}

export interface MessageView {
  id: string;
  author: PersonView;
  text: string;
  /** The agent's answer, if one was asked. Its content comes with the room's other blocks, as this reader may see it. */
  blockId: string | null;
  createdAt: string;
}

export interface ThreadView {
  id: string;
  roomId: string;
  isPrivate: boolean;
  mayDelete: boolean;
  messages: MessageView[];
}

/** The one that was written in last comes first. */
export function listThreads(roomId: string): Promise<ThreadSummary[]> {
  return inWorkspace(async (db) => {
    await requireRoom(db, roomId, "viewer");
    const where = { roomId, ...threadsOpenTo(currentMember().personId) };
    const threads = await db.thread.findMany({
      where,
      include: { messages: { orderBy: { createdAt: "asc" }, take: 1 } },
    });
    const activity = await db.threadMessage.groupBy({
      by: ["threadId"],
      where: { thread: where },
      _count: true,
      _max: { createdAt: true },
      orderBy: { _max: { createdAt: "desc" } },
    });
    return activity.flatMap(({ threadId: id, _count: messageCount, _max: { createdAt } }) => {
      const thread = threads.find((each) => each.id === id);
      if (!thread || !createdAt) return [];
      const title = Array.from(thread.messages[0]?.text ?? "")
        .slice(0, TITLE_LENGTH)
        .join("");
      return { id, title, isPrivate: thread.isPrivate, messageCount, lastAt: createdAt.toISOString() };
    });
  });
}

export function readThread(threadId: string): Promise<ThreadView> {
  return inWorkspace(async (db) => {
    const { roomId, isPrivate, access } = await requireThread(db, threadId);
    const rows = await db.threadMessage.findMany({
      where: { threadId },
      include: { author: withPerson },
      orderBy: { createdAt: "asc" },
    });
    const messages = rows.map(({ id, author, text, blockId, createdAt }) => {
      return { id, author: author.person, text, blockId, createdAt: createdAt.toISOString() };
    });
    const mayDelete = mayDeleteThread(access, rows);
    return { id: threadId, roomId, isPrivate, mayDelete, messages };
  });
}

/** With each answer in Markdown, as the current member may see it. */
export async function readTranscript(
  threadId: string,
): Promise<{ messages: (MessageView & { answer: string | null })[] }> {
  const { messages } = await readThread(threadId);
  const ids = messages.flatMap(({ blockId }) => blockId ?? []);
  const { views } = await inWorkspace(async (db) => viewBlocks(db, await loadBlocks(db, { id: { in: ids } })));
  const answers = new Map(
    views.map((view) => [view.id, view.state === "open" ? contentMarkdown(view.content) : placeholderMarkdown(view)]),
  );
  return { messages: messages.map((message) => ({ ...message, answer: answers.get(message.blockId ?? "") ?? null })) };
}
