import { randomUUID } from "node:crypto";
import { contentMarkdown } from "@/lib/blocks/block-markdown";
import type { Mention } from "@/lib/comments/mentions";
import { Labelled } from "@/lib/labels/labelled";
import type { Db } from "../platform/database";
import type { CommentThread } from "../platform/generated/client";
import { loadBlocks } from "../rooms/blocks/block-store";
import { admitRun, createRun } from "../runs/create-run";
import { withPerson } from "../workspaces/people";
import { appendComment } from "./append-comment";

const MAX_COMMENTS = 30;
const MAX_CHARACTERS_EACH = 4000;
const PREFACE =
  "You are mentioned in a comment thread. The text that it is on and its earlier comments follow, one JSON object a line. The next message is the comment to answer.";

export interface Asked {
  commentId: string;
  text: string;
  mentions: Mention[];
}

/** Only what the whole room can read, so the run starts with the room's label and no more (P6). */
async function threadContext(db: Db, thread: CommentThread, exceptId: string): Promise<Labelled<string>> {
  const { id: threadId, roomId, quote } = thread;
  const comments = await db.comment.findMany({
    where: { threadId, id: { not: exceptId } },
    include: { author: withPerson },
    orderBy: { position: "desc" },
    take: MAX_COMMENTS,
  });
  const blocks = await loadBlocks(db, { id: { in: comments.flatMap(({ blockId }) => blockId ?? []) } });
  const cut = (text: string): string => text.slice(0, MAX_CHARACTERS_EACH).toWellFormed();
  const said = comments.reverse().map(({ author, text, blockId }) => {
    const block = blocks.find(({ id }) => id === blockId);
    if (!block) return { from: author.person.name, text: cut(text) };
    const open = block.content.openForRoom(roomId);
    return { from: `@${block.byline.agent}`, ...(open ? { text: cut(contentMarkdown(open)) } : { sealed: true }) };
  });
  const lines = [{ commentedText: quote }, ...said].map((line) => JSON.stringify(line));
  return new Labelled([PREFACE, ...lines].join("\n"), [{ kind: "room", roomId }]);
}

/** The built-in analyst reads one bare question: the words after its mention, else those before, else the quote. */
function bareQuestion({ text, mentions }: Asked, own: Mention, quote: string | null): string {
  const at = mentions.indexOf(own);
  const around = [text.slice(own.end, mentions[at + 1]?.start), text.slice(mentions[at - 1]?.end ?? 0, own.start)];
  const words = [...around, quote ?? ""].find((part) => /[\p{L}\p{N}]/u.test(part)) ?? "help";
  return words.replace(/^[\s,:]+|[\s,]+$/g, "");
}

/** The reply is a block, so each reader sees it open or sealed. Its comment holds nothing but the block's id. */
export async function askAgent(db: Db, thread: CommentThread, asked: Asked, mention: Mention): Promise<string> {
  const site = { id: randomUUID(), roomId: thread.roomId, place: "comment", privateToId: null } as const;
  const agent = await admitRun(db, site, mention.name);
  const asking = agent.model
    ? { question: asked.text, context: await threadContext(db, thread, asked.commentId) }
    : { question: bareQuestion(asked, mention, thread.quote) };
  const { runId } = await createRun(db, site, { agent, ...asking });
  await appendComment(db, thread.id, { text: "", mentions: [], blockId: site.id });
  return runId;
}
