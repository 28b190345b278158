import { CarrelError } from "@/lib/errors";
import type { JournalEvent } from "../journal/record";
import { type Db, inInstallation } from "../platform/database";
import { hashToken } from "../platform/secrets";
import { changeEachWorkspaceOf } from "./each-workspace";
import { FAILURE_LIMITS, forgetAttempts, limitFailures } from "./limit-failures";
import { hashPassword } from "./password";
import { recheckSockets } from "./sign-in";
import { requirePasswordsAllowed } from "./sign-on-rules";

export interface ResetView {
  email: string;
  /** Nobody had shown that the address is theirs, so whoever registered it may be someone else, and loses every way in. */
  endsKeys: boolean;
  hasSecondFactor: boolean;
}

async function findReset(db: Db, token: string): Promise<{ personId: string; byMail: boolean; view: ResetView }> {
  await requirePasswordsAllowed(db);
  const reset = await db.passwordReset.findFirst({
    where: { tokenHash: hashToken(token), expiresAt: { gt: new Date() } },
    include: { person: { include: { secondFactor: true } } },
  });
  if (!reset) {
    throw new CarrelError(
      "invalid_token",
      "This link is incomplete, has been used, or is more than an hour old, or the password has changed since.",
    );
  }
  const { personId, byMail, person } = reset;
  const [endsKeys, hasSecondFactor] = [byMail && !person.emailVerifiedAt, Boolean(person.secondFactor?.confirmedAt)];
  return { personId, byMail, view: { email: person.email, endsKeys, hasSecondFactor } };
}

export async function previewReset(token: string, address: string): Promise<ResetView> {
  return (await limitFailures({ address }, () => inInstallation((db) => findReset(db, token)))).view;
}

async function revokeKeys(db: Db, personId: string): Promise<JournalEvent[]> {
  const cause = "password_reset";
  const keys = await db.$queryRaw<{ id: string }[]>`DELETE FROM "ApiKey" WHERE "personId" = ${personId} RETURNING id`;
  const agentKeys = await db.$queryRaw<
    { id: string; name: string }[]
  >`DELETE FROM "AgentKey" WHERE "personId" = ${personId} RETURNING id, name`;
  return [
    ...keys.map(({ id }): JournalEvent => ({ type: "api_key.revoked", apiKeyId: id, personId, cause })),
    ...agentKeys.map(({ id, name }): JournalEvent => ({
      type: "agent_key.revoked",
      agentKeyId: id,
      name,
      personId,
      cause,
    })),
  ];
}

/** Ends every sign-in and starts none, so the second factor is still to be passed. */
export async function resetPassword(token: string, password: string, address: string): Promise<ResetView> {
  const { personId } = await limitFailures({ address }, () => inInstallation((db) => findReset(db, token)));
  const hash = await hashPassword(password);
  const done = await inInstallation(async (db) => {
    // First, so as to wait for any other reset, change or sign-in. It is undone if the link has gone meanwhile.
    await db.password.upsert({ where: { personId }, create: { personId, hash }, update: { hash } });
    const { byMail, view } = await findReset(db, token);
    await db.passwordReset.deleteMany({ where: { personId } });
    await db.secondFactor.deleteMany({ where: { personId, confirmedAt: null } });
    await forgetAttempts(db, FAILURE_LIMITS.account, view.email);
    if (view.endsKeys) {
      await db.person.update({ where: { id: personId }, data: { emailVerifiedAt: new Date() } });
      await db.identity.deleteMany({ where: { personId } });
    }
    // After the person's row, which a single sign-on that is under way holds.
    await db.signIn.deleteMany({ where: { personId } });
    const link = byMail ? "email" : "operator";
    changeEachWorkspaceOf(db, personId, async () => [
      { type: "account.password_reset", personId, link, endedKeys: view.endsKeys },
      ...(view.endsKeys ? await revokeKeys(db, personId) : []),
    ]);
    return view;
  });
  await recheckSockets(personId);
  return done;
}
