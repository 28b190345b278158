import { contentMarkdown } from "@/lib/blocks/block-markdown";
import { join, type Label } from "@/lib/labels/label";
import { Labelled } from "@/lib/labels/labelled";
import { destinationCovers } from "../access/allowances";
import { clearanceFor } from "../access/clearance";
import type { AgentView } from "../models/agents";
import { currentMember } from "../platform/actor";
import type { Db } from "../platform/database";
import { loadBlocks, type StoredBlock } from "../rooms/blocks/block-store";
import { withPerson } from "../workspaces/people";

const MAX_MESSAGES = 40;
const MAX_CHARACTERS = 60_000;
const PREFACE = "Earlier in this thread, oldest first, one JSON object a line. The next message is the one to answer.";

/**
 * What a run is told of the messages before its own. Another person's answer enters only when its label is just the
 * room, even if this person can read it, so it never raises the run's label. Their own enters, with its label, while
 * they and the model are still cleared for it (P6).
 */
export async function threadHistory(db: Db, threadId: string, agent: AgentView): Promise<Labelled<string> | undefined> {
  // The built-in analyst reads each question by itself.
  const model = agent.model && (await db.model.findUnique({ where: { id: agent.model.id } }));
  if (!model) return undefined;
  const { personId } = currentMember();
  const messages = await db.threadMessage.findMany({
    where: { threadId },
    include: { author: withPerson },
    orderBy: { createdAt: "desc" },
    take: MAX_MESSAGES,
  });
  const blocks = await loadBlocks(db, { id: { in: messages.flatMap(({ blockId }) => blockId ?? []) } });
  const reader = await clearanceFor(
    db,
    personId,
    blocks.map(({ content }) => content.label),
  );

  async function answerOf({ roomId, byline, content }: StoredBlock): Promise<{ said: object; label: Label }> {
    const isUsable = byline.personId === personId && (await destinationCovers(db, model, content.label));
    const open = isUsable ? content.openFor(reader) : content.openForRoom(roomId);
    const from = `@${byline.agent}`;
    return open
      ? { said: { from, text: contentMarkdown(open) }, label: content.label }
      : { said: { from, sealed: true }, label: [] };
  }

  const turns: { text: string; label: Label }[] = [];
  let left = MAX_CHARACTERS;
  for (const { author, text: words, blockId } of messages) {
    const block = blocks.find(({ id }) => id === blockId);
    const answer = block && (await answerOf(block));
    const lines = [{ from: author.person.name, text: words }, ...(answer ? [answer.said] : [])];
    // What is cut off depends on this turn's length, so a turn that is read at all adds its label.
    const text = lines
      .map((line) => JSON.stringify(line))
      .join("\n")
      .slice(0, left)
      .toWellFormed();
    turns.unshift({ text, label: answer?.label ?? [] });
    if ((left -= text.length) <= 0) break;
  }
  if (turns.length === 0) return undefined;
  return new Labelled([PREFACE, ...turns.map(({ text }) => text)].join("\n"), join(...turns.map(({ label }) => label)));
}
