import { CarrelError } from "@/lib/errors";
import type { Topic } from "@/lib/topics";
import { currentMember } from "../platform/actor";
import { type Change, concerns, openFeed } from "../platform/events";
import { checkRun } from "./check-run";
import { type ClaimedRun, RunLost } from "./claimed-run";

const ACCESS_TOPICS: Topic[] = ["members", "rooms", "datasets", "grants", "models"];

/**
 * Aborts `stopped`, with the cause, as soon as the run is cancelled or loses its access. A model that is in the middle
 * of a long reply does not get to finish it.
 */
export async function watchRun(claimed: ClaimedRun, stopped: AbortController): Promise<void> {
  const { personId } = currentMember();
  const wanted = (change: Change): boolean =>
    change.topic === "run"
      ? (change.id ?? claimed.id) === claimed.id
      : ACCESS_TOPICS.includes(change.topic) && concerns(change, personId);
  const feed = openFeed(wanted, stopped.signal);
  try {
    while ((await feed.next()).length > 0 && !stopped.signal.aborted) await checkRun(claimed);
  } catch (error) {
    if (!(error instanceof RunLost || error instanceof CarrelError)) throw error;
    stopped.abort(error);
  } finally {
    feed.close();
  }
}
