import { z } from "zod";
import { CarrelError } from "@/lib/errors";
import { SAMPLE_DOMAIN } from "@/lib/sample-people";
import { record } from "../journal/record";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import type { MemberRole } from "../platform/generated/client";
import { enqueue, type JobKind } from "../platform/jobs";
import { type PersonView, present } from "./people";
import { requireSeat } from "./quotas";
import { refuseIfSuspended } from "./suspension";

export interface MemberView extends PersonView {
  role: MemberRole;
}

/** Who can approve a waiting call may have changed. The gate handles it. */
export const membersChanged: JobKind<null> = { name: "members.changed", payload: z.null() };

/** After someone came, went or got another role. Sockets check their caller again, and waiting calls their approvers. */
export async function announceMembers(db: Db): Promise<void> {
  await publish(db, { topic: "members" });
  if (await db.callWait.findFirst({ where: { status: "open" } })) await enqueue(db, membersChanged, null);
}

/** `unverified` marks an address that its account's holder has not shown to be theirs. */
export async function listMembers(): Promise<(MemberView & { unverified?: true })[]> {
  const members = await inWorkspace((db) =>
    db.member.findMany({ where: present, select: { role: true, person: true } }),
  );
  return members
    .map(({ person: { id, name, email, emailVerifiedAt }, role }) => {
      const isKnown = emailVerifiedAt !== null || email.endsWith(`@${SAMPLE_DOMAIN}`);
      return { id, name, email, role, ...(!isKnown && { unverified: true as const }) };
    })
    .sort((a, b) => a.name.localeCompare(b.name, "en") || a.email.localeCompare(b.email, "en"));
}

/** The sample's creator can act as each of its members, so no real person may become one. */
export async function refuseInSample(db: Db): Promise<void> {
  if (await db.sample.findFirst()) throw new CarrelError("forbidden", "Nobody can be added to the sample company.");
}

/** Resolves to whether the person is new here. A member keeps the role that they have. */
export async function addMember(db: Db, personId: string, role: MemberRole): Promise<boolean> {
  const added = await db.member.createMany({ data: { personId, role }, skipDuplicates: true });
  const back = await db.member.updateMany({ where: { personId, NOT: present }, data: { role, ...present } });
  if (added.count + back.count === 0) return false;
  await refuseInSample(db);
  await refuseIfSuspended(db);
  await requireSeat(db);
  record(db, { type: "member.added", personId, role });
  await announceMembers(db);
  return true;
}

export async function makeAdmin(db: Db, personId: string): Promise<void> {
  const { count } = await db.member.updateMany({ where: { personId, role: "member" }, data: { role: "admin" } });
  if (count === 0) return;
  record(db, { type: "member.role_changed", personId, role: "admin" });
  await announceMembers(db);
}
