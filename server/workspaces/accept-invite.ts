import { CarrelError } from "@/lib/errors";
import { record } from "../journal/record";
import { workspaceOfInvite } from "../platform/before-workspace";
import { type Db, inInstallation } from "../platform/database";
import type { Invite, MemberRole } from "../platform/generated/client";
import { hashToken } from "../platform/secrets";
import { type Account, createPerson, readAccount, requireRealEmail } from "./account";
import type { NewAccount } from "./account-fields";
import { asHostIn } from "./each-workspace";
import { openInvites } from "./invites";
import { limitFailures } from "./limit-failures";
import { addMember } from "./members";
import { hashPassword } from "./password";
import { requirePasswordsAllowed } from "./sign-on-rules";
import { isSuspended } from "./suspension";

function unusable(): CarrelError {
  return new CarrelError(
    "not_found",
    "This invite link has been used, has expired or was revoked. Ask an admin for a new one.",
  );
}

async function withInvite<T>(token: string, work: (db: Db, invite: Invite) => Promise<T>): Promise<T> {
  const tokenHash = hashToken(token);
  const workspaceId = await workspaceOfInvite(tokenHash);
  if (!workspaceId) throw unusable();
  return asHostIn(workspaceId, async (db) => {
    const invite = await db.invite.findFirst({ where: { tokenHash, ...openInvites() } });
    if (!invite || (await isSuspended(db))) throw unusable();
    return work(db, invite);
  });
}

/** Of two people who use one link at once, the second waits on its row and is then rolled back. A member uses nothing up. */
async function join(db: Db, { id, role }: Invite, personId: string): Promise<{ slug: string }> {
  if (await addMember(db, personId, role)) {
    const { count } = await db.invite.updateMany({ where: { id, usedAt: null }, data: { usedAt: new Date() } });
    if (count === 0) throw unusable();
    record(db, { type: "invite.accepted", inviteId: id, personId });
  }
  const { slug } = await db.workspace.findFirstOrThrow();
  return { slug };
}

export function previewInvite(token: string): Promise<{ workspaceName: string; invitedBy: string; role: MemberRole }> {
  return withInvite(token, async (db, { createdById, role }) => {
    const workspace = await db.workspace.findFirstOrThrow();
    const admin = await db.person.findUnique({ where: { id: createdById } });
    return { workspaceName: workspace.name, invitedBy: admin?.name ?? "The operator", role };
  });
}

export async function acceptInvite(account: Account, token: string): Promise<{ slug: string }> {
  requireRealEmail((await readAccount(account)).email);
  return withInvite(token, (db, invite) => join(db, invite, account.personId));
}

/** The account that `create` makes comes to be only if the invite is used up by it. */
export function joinAsNewPerson(
  token: string,
  create: (db: Db) => Promise<string>,
): Promise<{ personId: string; slug: string }> {
  return withInvite(token, async (db, invite) => {
    const personId = await create(db);
    return { personId, ...(await join(db, invite, personId)) };
  });
}

/** Limited, since a refusal tells the link's holder that an email has an account. */
export async function registerByInvite(
  token: string,
  { name, email, password }: NewAccount,
  address: string,
): Promise<{ slug: string }> {
  requireRealEmail(email);
  await inInstallation(requirePasswordsAllowed);
  return limitFailures({ address }, async () => {
    const hash = await hashPassword(password);
    const { slug } = await joinAsNewPerson(token, (db) => createPerson(db, { name, email, hash }));
    return { slug };
  });
}
