import type { Proposal, SuggestionView } from "@/lib/suggestions/suggestion";
import type { Topic } from "@/lib/topics";
import { clearanceFor } from "../access/clearance";
import { requireRoom } from "../access/room-access";
import { currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { type Change, concerns, openFeed } from "../platform/events";
import { loadBlocks } from "../rooms/blocks/block-store";
import { ANSWER_KEY, type Content, loadSuggestions, stillOpen } from "./suggestion-store";

/** Clearance changes with the first three. A deleted thread or comment takes its runs' suggestions with it. */
const RELEVANT: Topic[] = ["grants", "rooms", "datasets", "threads", "comments"];

function proposalOf(content: Content, labelled: boolean): Proposal {
  if (content.kind === "sealed") return { kind: "sealed", markdown: content.parts.join("\n\n") };
  return content.kind === "answer" ? { kind: "answer", labelled } : content;
}

/** A room's open suggestions. One that the current member does not cover is left out altogether (P6). */
export function viewSuggestions(roomId: string): Promise<{ views: SuggestionView[]; goodUntil: Date | undefined }> {
  return inWorkspace(async (db) => {
    await requireRoom(db, roomId, "viewer");
    const stored = await loadSuggestions(db, { roomId, ...stillOpen });
    const answers = await loadBlocks(db, { roomId, suggestions: { some: { key: ANSWER_KEY, ...stillOpen } } });
    const labels = [...stored, ...answers].map(({ content }) => content.label);
    const reader = await clearanceFor(db, currentMember().personId, labels);
    const labelled = answers
      .filter(({ content }) => content.openFor(reader)?.status === "succeeded" && !content.openForRoom(roomId))
      .map(({ id }) => id);
    const views = stored.flatMap(({ id, blockId, byline, ask, span, content }) => {
      const opened = content.openFor(reader);
      return opened ? { id, blockId, byline, ask, span, ...proposalOf(opened, labelled.includes(blockId)) } : [];
    });
    return { views, goodUntil: reader.goodUntil };
  });
}

/** The whole list, whenever it differs for this reader, who so learns nothing of when the others' lists change. */
export async function* watchSuggestions(
  roomId: string,
  signal: AbortSignal | undefined,
): AsyncGenerator<SuggestionView[], void> {
  const { personId } = currentMember();
  const wanted = (change: Change): boolean =>
    change.topic === "suggestion"
      ? (change.roomId ?? roomId) === roomId
      : RELEVANT.includes(change.topic) && concerns(change, personId);
  const feed = openFeed(wanted, signal);
  try {
    for (let sent = ""; !signal?.aborted;) {
      const { views, goodUntil } = await viewSuggestions(roomId);
      const listed = JSON.stringify(views);
      if (listed !== sent) yield views;
      sent = listed;
      await feed.next((goodUntil?.getTime() ?? Infinity) - Date.now());
    }
  } finally {
    feed.close();
  }
}
