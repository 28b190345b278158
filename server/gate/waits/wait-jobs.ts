import { currentWorkspaceId, roleThrough, viaSchema } from "../../platform/actor";
import type { Db } from "../../platform/database";
import { enqueue, handleJob, type JobHandler } from "../../platform/jobs";
import { membersChanged } from "../../workspaces/members";
import { asHostIn } from "../../workspaces/each-workspace";
import { currentPolicy } from "../policy/current-policy";
import { decide } from "../policy/decide";
import { factsSchema } from "../policy/facts";
import { reviewApprovers } from "./review-approvers";
import { deferralsToReview, endWait, reviewDeferrals, waitDue } from "./wait-store";

/** A condition can be about the time, which nothing announces. */
const REVIEW_EVERY_MS = 10_000;

/** The host ends these waits, whoever's action set the job off. */
function asHost(work: (db: Db) => Promise<void>): Promise<void> {
  return asHostIn(currentWorkspaceId(), work);
}

/** A tool's deferred calls go on one at a time, oldest first, each once the policy no longer defers it. */
async function review(db: Db): Promise<void> {
  const key = `deferrals ${currentWorkspaceId()}`;
  await db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${key}, 0))`;
  const waits = await db.callWait.findMany({
    where: { kind: "deferral", status: { in: ["open", "released"] } },
    include: { call: { select: { facts: true, run: { select: { via: true, member: { select: { role: true } } } } } } },
    orderBy: { seq: "asc" },
  });
  if (waits.length === 0) return;
  const [policy, now] = [await currentPolicy(db), new Date()];
  const busy = new Set(waits.filter(({ status }) => status === "released").map(({ tool }) => tool));
  for (const { id, tool, call, expiresAt } of waits) {
    if (busy.has(tool) || expiresAt <= now) continue;
    const facts = factsSchema.parse(JSON.parse(call.facts ?? ""));
    const role = roleThrough(viaSchema.parse(call.run.via), call.run.member.role);
    const decision = decide(policy, { ...facts, person: { ...facts.person, role } }, now);
    if (decision.allowed && decision.deferrals.length > 0) continue;
    await endWait(db, id, "released");
    busy.add(tool);
  }
  await enqueue(db, deferralsToReview, null, { key, runAt: new Date(now.getTime() + REVIEW_EVERY_MS) });
}

export const waitJobs: JobHandler[] = [
  handleJob(waitDue, ({ waitId }) => asHost((db) => endWait(db, waitId, "expired"))),
  handleJob(deferralsToReview, () => asHost(review)),
  handleJob(membersChanged, () =>
    asHost(async (db) => {
      await reviewApprovers(db);
      await reviewDeferrals(db);
    }),
  ),
];
