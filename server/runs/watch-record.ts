import { setTimeout as sleep } from "node:timers/promises";
import type { Topic } from "@/lib/topics";
import { inWorkspace } from "../platform/database";
import { type Change, openFeed } from "../platform/events";
import { readRunRecord, type RunRecord } from "./run-record";

const ALSO_WATCHED: Topic[] = ["approvals", "members", "rooms", "datasets", "grants"];
/** An answer that streams changes its block many times a second, and its record not at all. */
const REST_MS = 250;

export async function runRecord(runId: string): Promise<RunRecord> {
  return (await inWorkspace((db) => readRunRecord(db, runId))).record;
}

/** The record, and then each change that this reader may see. Clearance is decided anew each time. */
export async function* watchRunRecord(runId: string, signal: AbortSignal | undefined): AsyncGenerator<RunRecord, void> {
  let blockId: string | undefined;
  const wanted = ({ topic, id }: Change): boolean =>
    topic === "block"
      ? !id || !blockId || id === blockId
      : topic === "run"
        ? (id ?? runId) === runId
        : ALSO_WATCHED.includes(topic);
  const feed = openFeed(wanted, signal);
  try {
    for (let sent = ""; !signal?.aborted;) {
      const { record, goodUntil, ...read } = await inWorkspace((db) => readRunRecord(db, runId));
      blockId = read.blockId;
      const json = JSON.stringify(record);
      if (json !== sent) yield record;
      sent = json;
      await sleep(REST_MS);
      await feed.next((goodUntil?.getTime() ?? Infinity) - Date.now());
    }
  } finally {
    feed.close();
  }
}
