import type * as Y from "yjs";
import { z } from "zod";
import { CarrelError } from "@/lib/errors";
import { allows } from "@/lib/room-roles";
import { type Obstacle, OBSTACLES } from "@/lib/suggestions/suggestion";
import { clearanceFor } from "../access/clearance";
import { requireRoom } from "../access/room-access";
import { record } from "../journal/record";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { enqueue, handleJob, type JobHandler, type JobKind } from "../platform/jobs";
import { changeDocument } from "../rooms/live-documents";
import { cancelRun } from "../runs/cancel-run";
import { applySuggestion } from "./apply-suggestion";
import { prepareSealed } from "./prepare-sealed";
import {
  announceSuggestions,
  type Content,
  holdSuggestions,
  loadSuggestions,
  type StoredSuggestion,
} from "./suggestion-store";

const FINISH_AFTER_MS = 10_000;

export interface Decided {
  /** The suggestions that this call decided. */
  ids: string[];
  skipped: { id: string; reason: string }[];
}

interface Outcome {
  id: string;
  obstacle: Obstacle | undefined;
}

const acceptanceBegun: JobKind<{ roomId: string; ids: string[] }> = {
  name: "suggestion.accepting",
  payload: z.object({ roomId: z.string(), ids: z.array(z.string()) }),
};

/** Holds them, and lets `refuse` turn down each one that is open. One that the member does not cover does not exist. */
async function sift(
  db: Db,
  roomId: string,
  wanted: string[],
  refuse: (suggestion: StoredSuggestion, content: Content) => Promise<string | undefined> | string | undefined,
): Promise<Decided> {
  await holdSuggestions(db, roomId);
  const stored = await loadSuggestions(db, { roomId, id: { in: wanted } });
  const labels = stored.map(({ content }) => content.label);
  const reader = await clearanceFor(db, currentMember().personId, labels);
  const decided: Decided = { ids: [], skipped: [] };
  for (const id of new Set(wanted)) {
    const suggestion = stored.find((each) => each.id === id);
    const content = suggestion?.content.openFor(reader);
    let reason: string | undefined = "This room has no such suggestion.";
    if (suggestion && content) {
      const settled = `It has been ${suggestion.status === "rejected" ? "rejected" : "accepted"} already.`;
      reason = suggestion.status === "open" ? await refuse(suggestion, content) : settled;
    }
    if (reason) decided.skipped.push({ id, reason });
    else decided.ids.push(id);
  }
  return decided;
}

/** One change for each agent and person, oldest first, so that the history names just those whose text went in. */
async function applyByAuthor(roomId: string, claimed: StoredSuggestion[]): Promise<Outcome[]> {
  const authorOf = ({ byline }: StoredSuggestion): string => `${byline.personId} ${byline.agent}`;
  const outcomes: Outcome[] = [];
  for (const author of new Set(claimed.map(authorOf))) {
    const theirs = claimed.filter((each) => authorOf(each) === author);
    const coAuthors = theirs.slice(0, 1).map(({ byline: { personId, agent } }) => ({ personId, agent }));
    const apply = (draft: Y.Doc): Outcome[] =>
      theirs.map((each) => ({ id: each.id, obstacle: applySuggestion(draft, each) }));
    outcomes.push(...(await changeDocument(roomId, apply, { coAuthors })));
  }
  return outcomes;
}

/** Puts claimed suggestions into the document. Those that no longer apply are open again. */
async function finish(roomId: string, ids: string[]): Promise<Decided["skipped"]> {
  const claimed = await inWorkspace((db) => loadSuggestions(db, { roomId, id: { in: ids }, status: "accepting" }));
  if (claimed.length === 0) return [];
  const outcomes = await applyByAuthor(roomId, claimed);
  await inWorkspace(async (db) => {
    await holdSuggestions(db, roomId);
    for (const { id, obstacle } of outcomes) {
      const data = obstacle ? ({ status: "open" } as const) : ({ status: "accepted" } as const);
      const { count } = await db.suggestion.updateMany({ where: { id, status: "accepting" }, data });
      if (obstacle && count > 0) record(db, { type: "suggestion.not_applied", suggestionId: id, roomId });
    }
    await announceSuggestions(db, roomId);
  });
  return outcomes.flatMap(({ id, obstacle }) =>
    obstacle ? { id, reason: `It no longer applies. ${OBSTACLES[obstacle]}` } : [],
  );
}

/** Ends an acceptance that a crash cut off between its claim and its change to the document (P9). */
export const finishAccepting: JobHandler = handleJob(acceptanceBegun, async ({ roomId, ids }) => {
  await finish(roomId, ids);
});

export async function acceptSuggestions(roomId: string, wanted: string[]): Promise<Decided> {
  const { ids, skipped } = await inWorkspace(async (db) => {
    await requireRoom(db, roomId, "editor");
    const claimed = await sift(db, roomId, wanted, (suggestion, content) => {
      if (content.kind === "unchanged") return "The agent changed nothing, so there is nothing to accept.";
      return content.kind === "edit" ? undefined : prepareSealed(db, suggestion, content);
    });
    if (claimed.ids.length === 0) return claimed;
    await db.suggestion.updateMany({ where: { id: { in: claimed.ids } }, data: { status: "accepting" } });
    for (const suggestionId of claimed.ids) record(db, { type: "suggestion.accepted", suggestionId, roomId });
    await enqueue(db, acceptanceBegun, { roomId, ids: claimed.ids }, { runAt: new Date(Date.now() + FINISH_AFTER_MS) });
    return claimed;
  });
  const stale = await finish(roomId, ids);
  return { ids: ids.filter((id) => !stale.some((each) => each.id === id)), skipped: [...skipped, ...stale] };
}

/** By an editor, or by the person whose run made them. A run on a selection is cancelled with its suggestion. */
export async function rejectSuggestions(roomId: string, wanted: string[]): Promise<Decided> {
  const { personId } = currentMember();
  const { decided, runs } = await inWorkspace(async (db) => {
    const { access } = await requireRoom(db, roomId, "viewer");
    const decided = await sift(db, roomId, wanted, ({ byline }) => {
      if (allows(access, "editor") || byline.personId === personId) return undefined;
      throw new CarrelError("forbidden", "Only an editor of this room can reject another person's suggestion.");
    });
    const rejected = { id: { in: decided.ids } };
    await db.suggestion.updateMany({ where: rejected, data: { status: "rejected" } });
    for (const suggestionId of decided.ids) record(db, { type: "suggestion.rejected", suggestionId, roomId });
    await announceSuggestions(db, roomId);
    const block = { place: "suggestion", suggestions: { some: rejected } } as const;
    return {
      decided,
      runs: await db.run.findMany({ where: { endedAt: null, block }, select: { id: true, personId: true } }),
    };
  });
  for (const run of runs) await cancelRun(run.id, run.personId);
  return decided;
}
