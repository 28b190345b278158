import { type BlockContent, hasEnded, type RunStatus } from "@/lib/blocks/block-content";
import { contentMarkdown } from "@/lib/blocks/block-markdown";
import type { OpenBlock } from "@/lib/blocks/block-view";
import { CarrelError } from "@/lib/errors";
import { roomsOpenTo } from "../access/room-access";
import { currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { openFeed } from "../platform/events";
import { loadBlocks } from "../rooms/blocks/block-store";
import { viewBlocks } from "../rooms/blocks/view-blocks";

const LONGEST_WAIT_MS = 20_000;

export interface RunView {
  runId: string;
  blockId: string;
  status: RunStatus;
  /** Markdown: the text, the table and the host's notices. */
  answer: string;
  table?: BlockContent["table"];
  error?: string;
  waiting: OpenBlock["waiting"];
  held: OpenBlock["held"];
  isMine: boolean;
}

function readRun(runId: string): Promise<RunView> {
  return inWorkspace(async (db) => {
    const blocks = await loadBlocks(db, { run: { id: runId }, room: roomsOpenTo(currentMember().personId) });
    const [view] = (await viewBlocks(db, blocks)).views;
    if (!view) throw new CarrelError("not_found", "That run does not exist, or its room is not shared with you.");
    if (view.state === "sealed")
      throw new CarrelError("access_denied", "That run's answer draws on data that you may not read.");
    const { status, table, error } = view.content;
    return {
      runId,
      blockId: view.id,
      status,
      answer: contentMarkdown(view.content),
      table,
      error,
      waiting: view.waiting,
      held: view.held,
      isMine: view.byline.personId === currentMember().personId,
    };
  });
}

/** Returns once the run has ended or waits for a person, or else after a while, so that no proxy cuts the call. */
export async function awaitRun(runId: string, signal: AbortSignal | undefined): Promise<RunView> {
  const until = Date.now() + LONGEST_WAIT_MS;
  let blockId: string | undefined;
  const feed = openFeed(({ topic, id }) => topic === "block" && (!id || !blockId || id === blockId), signal);
  try {
    for (;;) {
      const run = await readRun(runId);
      if (hasEnded(run.status) || run.status === "waiting" || Date.now() >= until || signal?.aborted) return run;
      blockId = run.blockId;
      await feed.next(until - Date.now());
    }
  } finally {
    feed.close();
  }
}
