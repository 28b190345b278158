import { cleanProse } from "@/lib/clean-text";
import { CarrelError } from "@/lib/errors";
import { covers, labelSchema } from "@/lib/labels/label";
import { clearanceFor } from "../../access/clearance";
import { record } from "../../journal/record";
import { currentMember, type MemberActor } from "../../platform/actor";
import { type Db, inWorkspace } from "../../platform/database";
import type { CallWait } from "../../platform/generated/client";
import { announceWait, endWait, type Need, needsOf } from "./wait-store";

/** Whether this member is one who can give that approval. */
export function canMeet({ as, personIds }: Need, { personId, role }: MemberActor): boolean {
  return personIds.includes(personId) && (as !== "admin" || role === "admin");
}

const ENDED: Partial<Record<CallWait["status"], string>> = {
  approved: "That call has been approved already.",
  declined: "That call has been declined already.",
  withdrawn: "That call's run has ended.",
};

async function holdApproval(db: Db, id: string): Promise<CallWait> {
  const member = currentMember();
  await db.$executeRaw`SELECT FROM "CallWait" WHERE id = ${id} FOR NO KEY UPDATE`;
  const wait = await db.callWait.findUnique({ where: { id }, include: { call: { select: { label: true } } } });
  if (!wait || !needsOf(wait).some((need) => canMeet(need, member)))
    throw new CarrelError("not_found", "No such call waits for your approval.");
  const label = labelSchema.parse(wait.call.label);
  if (!covers(await clearanceFor(db, member.personId, [label]), label))
    throw new CarrelError("access_denied", "You are no longer cleared for what that run has read.");
  if (wait.status !== "open" || wait.expiresAt <= new Date())
    throw new CarrelError("conflict", ENDED[wait.status] ?? "The time to approve that call has run out.");
  return wait;
}

/** The call goes on once each approval that it needs is given. */
export function approveCall(id: string): Promise<{ status: "open" | "approved" }> {
  const member = currentMember();
  return inWorkspace(async (db) => {
    const wait = await holdApproval(db, id);
    const needs = needsOf(wait).map((need) =>
      canMeet(need, member) ? { ...need, approvedById: need.approvedById ?? member.personId } : need,
    );
    await db.callWait.update({ where: { id }, data: { needs } });
    if (needs.every(({ approvedById }) => approvedById)) {
      await endWait(db, id, "approved", { decidedById: member.personId });
      return { status: "approved" };
    }
    record(db, {
      type: "call.approved",
      runId: wait.runId,
      waitId: id,
      tool: wait.tool,
      step: wait.step,
      final: false,
    });
    await announceWait(db, wait);
    return { status: "open" };
  });
}

/** Any one approver's refusal is final. The note goes to the agent, and so to the run's readers. */
export function declineCall(id: string, note: string | undefined): Promise<void> {
  return inWorkspace(async (db) => {
    await holdApproval(db, id);
    await endWait(db, id, "declined", { decidedById: currentMember().personId, note: note && cleanProse(note) });
  });
}
