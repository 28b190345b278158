import { CarrelError } from "@/lib/errors";
import { SAMPLE_DOMAIN } from "@/lib/sample-people";
import { record } from "../journal/record";
import { type Db, inInstallation } from "../platform/database";
import { publish } from "../platform/events";
import { inEachWorkspaceOf } from "./each-workspace";
import { limitFailures } from "./limit-failures";
import { hashPassword, passwordMatches } from "./password";
import type { PersonView } from "./people";
import { recheckSockets } from "./sign-in";

/** The real person behind a browser's sign-in. Nothing here takes another person's id from a caller (P2). */
export interface Account {
  personId: string;
  signInId: string;
}

export function requireRealEmail(email: string): void {
  if (!email.endsWith(`@${SAMPLE_DOMAIN}`)) return;
  throw new CarrelError("forbidden", `Accounts at ${SAMPLE_DOMAIN} belong to the sample company, and to nothing else.`);
}

/** Takes the password's hash, which is too slow to make inside a transaction. */
export async function createPerson(
  db: Db,
  { name, email, hash }: { name: string; email: string; hash: string },
): Promise<string> {
  const [person] = await db.person.createManyAndReturn({ data: { name, email }, skipDuplicates: true });
  if (!person) throw new CarrelError("conflict", "An account with that email exists already. Sign in to use it.");
  await db.password.create({ data: { personId: person.id, hash } });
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

/** Ends the person's other sign-ins. */
export async function changePassword(
  account: Account,
  { current, next }: { current: string; next: string },
  address: string,
): Promise<void> {
  const { personId, signInId } = account;
  const { email } = await readAccount(account);
  await limitFailures({ address, email }, async () => {
    const wrong = new CarrelError("forbidden", "That is not your current password.");
    const stored = await inInstallation((db) => db.password.findUnique({ where: { personId } }));
    if (!(await passwordMatches(current, stored?.hash)) || !stored) throw wrong;
    const hash = await hashPassword(next);
    await inInstallation(async (db) => {
      const { count } = await db.password.updateMany({ where: { personId, hash: stored.hash }, data: { hash } });
      if (count === 0) throw wrong;
      await db.signIn.deleteMany({ where: { personId, id: { not: signInId } } });
    });
  });
  await recheckSockets(personId);
  await inEachWorkspaceOf(personId, (db) => Promise.resolve(record(db, { type: "member.password_changed", personId })));
}
