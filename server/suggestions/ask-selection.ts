import { randomUUID } from "node:crypto";
import { BODY_FIELD } from "@/lib/editor/schema";
import { CarrelError } from "@/lib/errors";
import type { Label } from "@/lib/labels/label";
import { Labelled } from "@/lib/labels/labelled";
import { markdownFor } from "@/lib/suggestions/agent-text";
import { selectedBlocks } from "@/lib/suggestions/selection";
import { type Ask, MAX_SELECTED_CHARACTERS, type SelectionAction } from "@/lib/suggestions/suggestion";
import { inWorkspace } from "../platform/database";
import { withDocument } from "../rooms/live-documents";
import { admitRun, createRun } from "../runs/create-run";
import { toJSON } from "./read-agent-text";
import { readSelection } from "./read-selection";
import { ANSWER_KEY, announceSuggestions, columnsOf, type Content } from "./suggestion-store";

const TASKS: Record<SelectionAction, string> = {
  rewrite: "Rewrite the selected text so that it is clear and reads well. Keep its meaning, and leave what is good.",
  summarise: "Summarise the selected text. Your summary is put below it.",
  continue: "Continue the selected text from where it stops, without repeating it.",
  instruct: "Change the selected text as instructed. Your reply takes its place.",
};

const MANNER =
  "Reply with that text alone, in Markdown and in the selection's language, with no preface, comment or fence around it. " +
  "Keep formatting, links, @mentions and {image} markers as they are.";

function contextFor(selected: string, surrounding: string): string {
  const isUseful = surrounding !== selected && surrounding.length <= 2 * MAX_SELECTED_CHARACTERS;
  const around = isUseful
    ? `It is part of this, which is only for context:\n<context>\n${surrounding}\n</context>`
    : "";
  return `The selected text:\n<selection>\n${selected}\n</selection>\n${around}`.trim();
}

export interface SelectionAsk extends Ask {
  roomId: string;
  agent: string;
  /** Encoded Yjs positions. */
  anchor: string;
  head: string;
}

/** Starts a run whose answer becomes a suggestion for the selected text. */
export async function askAboutSelection(asked: SelectionAsk): Promise<{ id: string; runId: string }> {
  const { roomId, action, instruction } = asked;
  const site = { id: randomUUID(), roomId, place: "suggestion", privateToId: null } as const;
  const admitted = await inWorkspace((db) => admitRun(db, site, asked.agent));
  if (!admitted.model) {
    throw new CarrelError(
      "invalid_input",
      `@${admitted.name} is not a language model, so it cannot edit text. An admin can add an agent on the Agents page.`,
    );
  }
  if (action === "instruct" && !instruction)
    throw new CarrelError("invalid_input", "Write what the agent should do with the selection.");

  const selection = await withDocument(roomId, async ({ document, log }) => {
    const read = readSelection(document.getXmlFragment(BODY_FIELD), asked.anchor, asked.head);
    await log.committed();
    return read;
  });
  const { doc, from, to, span } = selection;
  if (doc.textBetween(from, to).length > MAX_SELECTED_CHARACTERS) {
    const limit = MAX_SELECTED_CHARACTERS.toLocaleString("en");
    throw new CarrelError("too_large", `A selection can be at most ${limit} characters long. Select less.`);
  }

  const label: Label = [{ kind: "room", roomId }];
  const context = new Labelled(contextFor(markdownFor(selectedBlocks(selection)), markdownFor(doc.children)), label);
  const question = [TASKS[action], instruction && `The instruction: ${instruction}`, MANNER].filter(Boolean).join("\n");
  // Its answer is the suggestion. With the tool it might edit by that, and answer "Done".
  const agent = { ...admitted, tools: admitted.tools.filter((tool) => tool !== "write_room") };
  const content = new Labelled<Content>({ kind: "answer", blocks: toJSON(doc.children), from, to }, label);
  return inWorkspace(async (db) => {
    const { runId } = await createRun(db, site, { agent, question, context });
    const { id } = await db.suggestion.create({
      data: {
        roomId,
        blockId: site.id,
        key: ANSWER_KEY,
        ask: { action, instruction },
        span: span ?? undefined,
        ...columnsOf(content),
      },
    });
    await announceSuggestions(db, roomId);
    return { id, runId };
  });
}
