import { CarrelError } from "@/lib/errors";
import { record } from "../journal/record";
import { currentAdmin } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import type { MemberRole } from "../platform/generated/client";
import { hashToken, newToken } from "../platform/secrets";
import { site } from "../platform/site";
import { requireRealEmail } from "./account";
import { mailInvite } from "./invite-mail";
import { refuseInSample } from "./members";
import { holdOwnMembership, present, requireAdminNow } from "./people";

const INVITE_LIFE_MS = 7 * 24 * 60 * 60_000;

export interface InviteView {
  id: string;
  role: MemberRole;
  note: string;
  /** Where the link was sent, if it was. */
  email: string | null;
  expiresAt: string;
}

/** For a Prisma `where`: invites that can still be used. */
export function openInvites(): { usedAt: null; expiresAt: { gt: Date } } {
  return { usedAt: null, expiresAt: { gt: new Date() } };
}

/** The link is in the result, and nowhere else. */
export async function issueInvite(
  db: Db,
  invite: { role: MemberRole; note: string; email?: string; createdById: string },
): Promise<{ id: string; url: string }> {
  await refuseInSample(db);
  const token = newToken();
  const expiresAt = new Date(Date.now() + INVITE_LIFE_MS);
  const { id } = await db.invite.create({ data: { ...invite, tokenHash: hashToken(token), expiresAt } });
  record(db, { type: "invite.created", inviteId: id, role: invite.role });
  await publish(db, { topic: "members" });
  return { id, url: `${site().url}/invite/${token}` };
}

async function checkInvitee(db: Db, email: string): Promise<void> {
  requireRealEmail(email);
  if (await db.member.count({ where: { person: { email }, ...present } }))
    throw new CarrelError("conflict", `${email} is a member already.`);
}

interface NewInvite {
  role: MemberRole;
  note: string;
  /** Where to send the link. It still works for whoever holds it. */
  email?: string;
}

/** The link is in the result and the email, and nowhere else. Without a mail server, `emailed` is false. */
export function createInvite({ role, note, email }: NewInvite): Promise<{ id: string; url: string; emailed: boolean }> {
  const { personId } = currentAdmin();
  return inWorkspace(async (db) => {
    await holdOwnMembership(db);
    await requireAdminNow(db);
    if (email !== undefined) await checkInvitee(db, email);
    const sentTo = site().mail ? email : undefined;
    const { id, url } = await issueInvite(db, {
      role,
      note: note || (email ?? ""),
      email: sentTo,
      createdById: personId,
    });
    if (sentTo) await mailInvite(db, id, url);
    return { id, url, emailed: sentTo !== undefined };
  });
}

export async function listInvites(): Promise<InviteView[]> {
  currentAdmin();
  const invites = await inWorkspace((db) =>
    db.invite.findMany({ where: openInvites(), orderBy: { createdAt: "desc" } }),
  );
  return invites.map(({ id, role, note, email, expiresAt }) => ({
    id,
    role,
    note,
    email,
    expiresAt: expiresAt.toISOString(),
  }));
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

/** Or whoever lost the right to invite could come back, or bring someone in, with a link that they kept. */
export async function dropInvitesBy(db: Db, personId: string, cause: "member_removed" | "role_changed"): Promise<void> {
  const invites = await db.$queryRaw<{ id: string }[]>`
    DELETE FROM "Invite" WHERE "createdById" = ${personId} AND "usedAt" IS NULL RETURNING id`;
  for (const { id } of invites) record(db, { type: "invite.revoked", inviteId: id, cause });
}
