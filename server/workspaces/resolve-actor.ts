import { type Actor, type MemberActor, roleThrough, runAs } from "../platform/actor";
import { workspaceOfApiKey, workspaceOfSlug } from "../platform/before-workspace";
import { inInstallation, inWorkspace } from "../platform/database";
import { hashToken } from "../platform/secrets";
import { isUseWorthNoting } from "./api-keys";
import { present } from "./people";
import { isSuspended } from "./suspension";

const ANONYMOUS: Actor = { kind: "anonymous" };

export async function actorOfApiKey(token: string): Promise<Actor> {
  const tokenHash = hashToken(token);
  const workspaceId = await workspaceOfApiKey(tokenHash);
  if (!workspaceId) return ANONYMOUS;
  return runAs({ kind: "system", workspaceId }, () =>
    inWorkspace(async (db): Promise<Actor> => {
      const key = await db.apiKey.findUnique({ where: { tokenHash }, include: { member: true } });
      if (!key || key.member.removedAt) return ANONYMOUS;
      if (await isSuspended(db)) return { kind: "anonymous", suspended: true };
      if (key.expiresAt && key.expiresAt <= new Date()) return ANONYMOUS;
      if (isUseWorthNoting(key.lastUsedAt)) {
        await db.apiKey.updateMany({ where: { id: key.id }, data: { lastUsedAt: new Date() } });
      }
      const { personId, role } = key.member;
      const via: MemberActor["via"] = {
        kind: "api-key",
        apiKeyId: key.id,
        ...(key.scope !== "full" && { scope: key.scope }),
        ...(key.expiresAt && { expiresAt: key.expiresAt.toISOString() }),
      };
      return { kind: "member", workspaceId, personId, role: roleThrough(via, role), via };
    }),
  );
}

/** A workspace that does not exist and one that the person is not in give the same actor. */
export async function actorOfSignIn(signInId: string, slug: string | undefined): Promise<Actor> {
  const signIn = await inInstallation(async (db) => {
    const found = await db.signIn.findFirst({ where: { id: signInId, expiresAt: { gt: new Date() } } });
    if (found && isUseWorthNoting(found.lastSeenAt)) {
      await db.signIn.updateMany({ where: { id: signInId }, data: { lastSeenAt: new Date() } });
    }
    return found;
  });
  if (!signIn) return ANONYMOUS;
  const account: Actor = { kind: "account", personId: signIn.personId, signInId };
  const workspaceId = slug && (await workspaceOfSlug(slug));
  if (!workspaceId) return account;
  return runAs({ kind: "system", workspaceId }, () =>
    inWorkspace(async (db): Promise<Actor> => {
      const sample = await db.sample.findFirst({ where: { creatorId: signIn.personId } });
      const played = sample && (sample.personIds.find((id) => id === signIn.samplePersonId) ?? sample.personIds[0]);
      const member = await db.member.findFirst({ where: { personId: played ?? signIn.personId, ...present } });
      if (!member) return account;
      if (await isSuspended(db)) return { ...account, suspended: true };
      const via = played
        ? ({ kind: "sample", signInId, creatorId: signIn.personId } as const)
        : ({ kind: "sign-in", signInId } as const);
      return { kind: "member", workspaceId, personId: member.personId, role: member.role, via };
    }),
  );
}
