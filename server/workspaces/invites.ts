import { CarrelError } from "@/lib/errors";
import { record } from "../journal/record";
import { currentAdmin } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import type { MemberRole } from "../platform/generated/client";
import { hashToken, newToken } from "../platform/secrets";
import { site } from "../platform/site";
import { refuseInSample } from "./members";

const INVITE_LIFE_MS = 7 * 24 * 60 * 60_000;

export interface InviteView {
  id: string;
  role: MemberRole;
  note: string;
  expiresAt: string;
}

/** For a Prisma `where`: invites that can still be used. */
export function openInvites(): { usedAt: null; expiresAt: { gt: Date } } {
  return { usedAt: null, expiresAt: { gt: new Date() } };
}

/** The link is in the result, and nowhere else. */
export async function issueInvite(
  db: Db,
  invite: { role: MemberRole; note: string; createdById: string },
): Promise<{ id: string; url: string }> {
  await refuseInSample(db);
  const token = newToken();
  const expiresAt = new Date(Date.now() + INVITE_LIFE_MS);
  const { id } = await db.invite.create({ data: { ...invite, tokenHash: hashToken(token), expiresAt } });
  record(db, { type: "invite.created", inviteId: id, role: invite.role });
  await publish(db, { topic: "members" });
  return { id, url: `${site().url}/invite/${token}` };
}

export function createInvite({ role, note }: { role: MemberRole; note: string }): Promise<{ id: string; url: string }> {
  const { personId } = currentAdmin();
  return inWorkspace((db) => issueInvite(db, { role, note, createdById: personId }));
}

export async function listInvites(): Promise<InviteView[]> {
  currentAdmin();
  const invites = await inWorkspace((db) =>
    db.invite.findMany({ where: openInvites(), orderBy: { createdAt: "desc" } }),
  );
  return invites.map(({ id, role, note, expiresAt }) => ({ id, role, note, expiresAt: expiresAt.toISOString() }));
}

export function revokeInvite(inviteId: string): Promise<void> {
  currentAdmin();
  return inWorkspace(async (db) => {
    const { count } = await db.invite.deleteMany({ where: { id: inviteId, usedAt: null } });
    if (count === 0) throw new CarrelError("not_found", "That invite does not exist, or has been used.");
    record(db, { type: "invite.revoked", inviteId });
    await publish(db, { topic: "members" });
  });
}
