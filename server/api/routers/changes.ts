import type { Topic } from "@/lib/topics";
import { currentMember, iterateAs } from "../../platform/actor";
import { concerns, openFeed } from "../../platform/events";
import { memberProcedure, router } from "../trpc";

/** Blocks and runs are left out: when a sealed answer changes is itself something that only its readers may know. */
const announced: Topic[] = [
  "members",
  "keys",
  "rooms",
  "history",
  "datasets",
  "grants",
  "requests",
  "models",
  "policy",
  "budgets",
  "approvals",
  "threads",
  "releases",
  "comments",
  "notifications",
];

async function* watchTopics(signal: AbortSignal | undefined): AsyncGenerator<Topic[], void> {
  const { personId } = currentMember();
  const feed = openFeed((change) => announced.includes(change.topic) && concerns(change, personId), signal);
  try {
    // Anything may have changed before the socket opened.
    yield announced;
    while (!signal?.aborted) yield [...new Set((await feed.next()).map(({ topic }) => topic))];
  } finally {
    feed.close();
  }
}

export const changesRouter = router({
  watch: memberProcedure.subscription(({ ctx, signal }) => iterateAs(ctx.member, watchTopics(signal))),
});
