import { hasEnded } from "@/lib/blocks/has-ended";
import { CarrelError } from "@/lib/errors";
import { endAccess } from "../access/end-access";
import { record } from "../journal/record";
import { currentAdmin, currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import type { MemberRole } from "../platform/generated/client";
import { NOT_A_MEMBER } from "../runs/check-run";
import { holdRun, setStatus } from "../runs/run-store";
import { dropInvitesBy } from "../workspaces/invites";
import { addMember, announceMembers } from "../workspaces/members";
import { present, requireAdminNow, requireMember } from "../workspaces/people";
import { endSignIns } from "../workspaces/sign-in";

/** Changes of membership take turns, so that of two admins who act at once, the second sees what the first did. */
async function holdMembers(db: Db): Promise<void> {
  await db.$executeRaw`SELECT FROM "Workspace" FOR NO KEY UPDATE`;
  if (await db.sample.findFirst())
    throw new CarrelError("forbidden", "The sample company's members cannot be changed.");
}

export function changeAsAdmin<T>(work: (db: Db) => Promise<T>): Promise<T> {
  currentAdmin();
  return inWorkspace(async (db) => {
    await holdMembers(db);
    await requireAdminNow(db);
    return work(db);
  });
}

async function keepAnAdmin(db: Db, going: string): Promise<void> {
  if ((await db.member.count({ where: { role: "admin", personId: { not: going }, ...present } })) === 0)
    throw new CarrelError("conflict", "A workspace needs an admin. Make someone else an admin first.");
}

/** Those that wait too: nothing else would wake them before their time. */
async function endRuns(db: Db, personId: string): Promise<void> {
  for (const { id } of await db.run.findMany({ where: { personId, endedAt: null }, orderBy: { id: "asc" } })) {
    const run = await holdRun(db, id);
    if (!run || hasEnded(run.status)) continue;
    await setStatus(db, run, "failed", NOT_A_MEMBER);
    await publish(db, { topic: "run", id });
  }
}

async function endMembership(db: Db, personId: string, hasLeft: boolean): Promise<void> {
  // No grant to them can be under way.
  await db.$executeRaw`SELECT FROM "Dataset" ORDER BY id COLLATE "C" FOR NO KEY UPDATE`;
  await requireMember(db, personId);
  await db.member.updateMany({ where: { personId }, data: { removedAt: new Date(), hasLeft } });
  record(db, { type: hasLeft ? "member.left" : "member.removed", personId });
  await endAccess(db, personId);
  await endRuns(db, personId);
  await announceMembers(db);
  for (const topic of ["keys", "rooms", "datasets"] as const) await publish(db, { topic });
}

/** An admin remains, since the one who acts is another. Gives the names of the datasets that now have no owner here. */
export async function deactivateMember(personId: string): Promise<{ owns: string[] }> {
  if (personId === currentAdmin().personId)
    throw new CarrelError("invalid_input", "You cannot deactivate yourself. Leave the workspace instead.");
  const owned = await changeAsAdmin(async (db) => {
    await endMembership(db, personId, false);
    return db.dataset.findMany({ where: { ownerId: personId }, orderBy: { name: "asc" } });
  });
  await endSignIns(personId);
  return { owns: owned.map(({ name }) => name) };
}

/** As deactivation, but they stay signed in for their other workspaces. */
export function leaveWorkspace(): Promise<void> {
  const { personId } = currentMember();
  return inWorkspace(async (db) => {
    await holdMembers(db);
    if (await db.member.count({ where: { personId, role: "admin" } })) await keepAnAdmin(db, personId);
    await endMembership(db, personId, true);
  });
}

export function reactivateMember(personId: string): Promise<void> {
  return changeAsAdmin(async (db) => {
    const member = await db.member.findFirst({ where: { personId } });
    if (!member) throw new CarrelError("not_found", "That person has never been a member of this workspace.");
    if (!member.removedAt) throw new CarrelError("conflict", "That member is active already.");
    if (member.hasLeft)
      throw new CarrelError("conflict", "That person left of their own accord. Send them an invite instead.");
    record(db, { type: "member.reactivated", personId });
    await addMember(db, personId, member.role);
    await publish(db, { topic: "datasets" });
  });
}

export function changeRole(personId: string, role: MemberRole): Promise<void> {
  return changeAsAdmin(async (db) => {
    await requireMember(db, personId);
    if (role === "member") await keepAnAdmin(db, personId);
    const { count } = await db.member.updateMany({ where: { personId, role: { not: role } }, data: { role } });
    if (count === 0) return;
    record(db, { type: "member.role_changed", personId, role });
    if (role === "member") await dropInvitesBy(db, personId, "role_changed");
    await announceMembers(db);
  });
}
