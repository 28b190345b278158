import { CarrelError } from "@/lib/errors";
import { type LiveReading, liveMarkdown } from "@/lib/live-blocks/live-markdown";
import { requireRoom } from "../access/room-access";
import { inWorkspace } from "../platform/database";
import { readDocument } from "../rooms/documents";
import { loadLiveBlocks } from "./live-store";
import { runLiveBlock } from "./run-live-block";
import { viewLiveBlock } from "./view-live-block";

/** One block that fails, as when its outside database is down, says so and spoils no other. */
async function readOne(roomId: string, id: string): Promise<LiveReading | undefined> {
  const view = await inWorkspace(async (db) => {
    const [block] = await loadLiveBlocks(db, { id, roomId });
    return block && (await viewLiveBlock(db, block)).view;
  });
  if (view?.state !== "open" || !view.runs) return view && { view, result: null };
  try {
    return { view, result: await runLiveBlock(id) };
  } catch (error) {
    if (!(error instanceof CarrelError)) throw error;
    return { view, result: null, error: error.message };
  }
}

/** A room's live blocks with the current member's results: those of `ids`, or else those in its document, in order. */
export async function readLiveBlocks(roomId: string, ids?: string[]): Promise<LiveReading[]> {
  await inWorkspace((db) => requireRoom(db, roomId, "viewer"));
  const readings = [];
  for (const id of ids ?? (await readDocument(roomId)).liveBlockIds) readings.push(await readOne(roomId, id));
  return readings.filter((reading) => reading !== undefined);
}

/** For an export: the Markdown of each block as the current member sees it, by id. */
export async function exportLiveBlocks(roomId: string, ids: string[]): Promise<Map<string, string>> {
  return new Map((await readLiveBlocks(roomId, ids)).map((reading) => [reading.view.id, liveMarkdown(reading)]));
}
