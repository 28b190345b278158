import { CarrelError } from "@/lib/errors";
import { SAMPLE_DOMAIN } from "@/lib/sample-people";
import { record } from "../journal/record";
import { type Db, inInstallation } from "../platform/database";
import { publish } from "../platform/events";
import { inEachWorkspaceOf, recordForPerson } from "./each-workspace";
import { limitFailures } from "./limit-failures";
import { hashPassword, passwordMatches } from "./password";
import type { PersonView } from "./people";
import { recheckSockets } from "./sign-in";
import { requirePasswordsAllowed } from "./sign-on-rules";

/** The real person behind a browser's sign-in. Nothing here takes another person's id from a caller (P2). */
export interface Account {
  personId: string;
  signInId: string;
}

export function requireRealEmail(email: string): void {
  if (!email.endsWith(`@${SAMPLE_DOMAIN}`)) return;
  throw new CarrelError("forbidden", `Accounts at ${SAMPLE_DOMAIN} belong to the sample company, and to nothing else.`);
}

export interface NewPerson {
  name: string;
  email: string;
  /** Of their password, if they have one. It is too slow to make inside a transaction. */
  hash?: string;
  /** Whether the address is known to be theirs. */
  verified?: boolean;
}

export async function createPerson(db: Db, { name, email, hash, verified }: NewPerson): Promise<string> {
  const data = { name, email, emailVerifiedAt: verified ? new Date() : null };
  const [person] = await db.person.createManyAndReturn({ data, skipDuplicates: true });
  if (!person) throw new CarrelError("conflict", "An account with that email exists already. Sign in to use it.");
  if (hash !== undefined) await db.password.create({ data: { personId: person.id, hash } });
  return person.id;
}

export async function readAccount({ personId }: Account): Promise<PersonView & { isOperator: boolean }> {
  const { id, name, email, isOperator } = await inInstallation((db) =>
    db.person.findUniqueOrThrow({ where: { id: personId } }),
  );
  return { id, name, email, isOperator };
}

export async function renameAccount({ personId }: Account, name: string): Promise<void> {
  await inInstallation((db) => db.person.update({ where: { id: personId }, data: { name } }));
  await inEachWorkspaceOf(personId, async (db) => {
    record(db, { type: "member.renamed", personId, name });
    await publish(db, { topic: "members" });
  });
}

function wrongPassword(): CarrelError {
  return new CarrelError("forbidden", "That is not your current password.");
}

/** Resolves to the hash that it matched, for `holdPassword`. */
export async function checkPassword(account: Account, password: string, address: string): Promise<string> {
  const { email } = await readAccount(account);
  const stored = await inInstallation((db) => db.password.findUnique({ where: { personId: account.personId } }));
  if (!stored) throw new CarrelError("forbidden", "Your account has no password. You sign in with single sign-on.");
  return limitFailures({ address, email }, async () => {
    if (!(await passwordMatches(password, stored.hash))) throw wrongPassword();
    return stored.hash;
  });
}

/** Waits for sign-ins that are under way, and holds up later ones. Refuses when the password is no longer the one checked. */
export async function holdPassword(db: Db, personId: string, checkedHash?: string): Promise<void> {
  const [held] = await db.$queryRaw<
    { hash: string }[]
  >`SELECT hash FROM "Password" WHERE "personId" = ${personId} FOR UPDATE`;
  if (checkedHash !== undefined && held?.hash !== checkedHash) throw wrongPassword();
}

/** Ends the person's other sign-ins, and voids their reset links. */
export async function changePassword(
  account: Account,
  { current, next }: { current: string; next: string },
  address: string,
): Promise<void> {
  const { personId, signInId } = account;
  await inInstallation(requirePasswordsAllowed);
  const checkedHash = await checkPassword(account, current, address);
  const hash = await hashPassword(next);
  await inInstallation(async (db) => {
    await holdPassword(db, personId, checkedHash);
    await db.password.update({ where: { personId }, data: { hash } });
    await db.passwordReset.deleteMany({ where: { personId } });
    await db.signIn.deleteMany({ where: { personId, id: { not: signInId } } });
    recordForPerson(db, { type: "member.password_changed", personId });
  });
  await recheckSockets(personId);
}
