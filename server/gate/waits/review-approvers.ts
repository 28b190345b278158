import { isDeepStrictEqual } from "node:util";
import { covers, type Label, labelSchema } from "@/lib/labels/label";
import { clearancesFor } from "../../access/clearance";
import type { Db } from "../../platform/database";
import { present } from "../../workspaces/people";
import { mailApprovers } from "./approval-mail";
import { announceWait, endWait, type Need, needsOf } from "./wait-store";

/** An approval that was given counts only while its giver could still give it. */
async function needNow(db: Db, { as, personIds: asked, approvedById }: Need, label: Label): Promise<Need> {
  const where = as === "admin" ? { role: as } : { personId: { in: asked } };
  const members = await db.member.findMany({ where: { ...where, ...present }, orderBy: { personId: "asc" } });
  const people = members.map(({ personId }) => personId);
  const clearance = await clearancesFor(db, people, [label]);
  const personIds = people.filter((personId) => asked.includes(personId) || covers(clearance(personId), label));
  return { as, personIds, ...(approvedById && personIds.includes(approvedById) && { approvedById }) };
}

/** After a change of members or roles: each open approval goes to those who can give it now, and ends if nobody can (P9). */
export async function reviewApprovers(db: Db): Promise<void> {
  await db.$executeRaw`SELECT FROM "CallWait" WHERE status = 'open' AND kind = 'approval' ORDER BY seq FOR NO KEY UPDATE`;
  const waits = await db.callWait.findMany({
    where: { status: "open", kind: "approval" },
    include: { call: { select: { label: true } } },
  });
  for (const wait of waits) {
    const [before, label] = [needsOf(wait), labelSchema.parse(wait.call.label)];
    const needs: Need[] = [];
    for (const need of before) needs.push(await needNow(db, need, label));
    if (isDeepStrictEqual(needs, before)) continue;
    if (needs.some(({ personIds }) => personIds.length === 0)) {
      await endWait(db, wait.id, "declined", { note: "Nobody who could approve it is left." });
      continue;
    }
    const approverIds = [...new Set(needs.flatMap(({ personIds }) => personIds))];
    const added = approverIds.filter((id) => !wait.approverIds.includes(id));
    await db.callWait.update({ where: { id: wait.id }, data: { needs, approverIds } });
    await announceWait(db, { approverIds: [...wait.approverIds, ...added] });
    await mailApprovers(db, { ...wait, approverIds: added });
  }
}
