import { CarrelError } from "@/lib/errors";
import { type Credentials, SIGN_IN_SECONDS } from "@/lib/sign-in-host";
import { inInstallation } from "../platform/database";
import { publish } from "../platform/events";
import { emailSchema, passwordSchema } from "./account-fields";
import { inEachWorkspaceOf } from "./each-workspace";
import { limitFailures } from "./limit-failures";
import { passwordMatches } from "./password";

function refused(): CarrelError {
  return new CarrelError("unauthenticated", "That email and password do not match an account.");
}

/** Resolves to the new sign-in's id. An unknown email and a wrong password get the same answer, after the same work. */
export async function signIn(credentials: Credentials): Promise<string> {
  const email = emailSchema.safeParse(credentials.email).data;
  const password = passwordSchema.safeParse(credentials.password).data;
  if (email === undefined || password === undefined) throw refused();
  return limitFailures({ address: credentials.address, email }, async () => {
    const stored = await inInstallation((db) => db.password.findFirst({ where: { person: { email } } }));
    if (!(await passwordMatches(password, stored?.hash)) || !stored) throw refused();
    const { personId, hash } = stored;
    return inInstallation(async (db) => {
      // A change of password ends the other sign-ins, and must not miss one that was being checked just then.
      const unchanged =
        await db.$executeRaw`SELECT FROM "Password" WHERE "personId" = ${personId} AND hash = ${hash} FOR SHARE`;
      if (unchanged === 0) throw refused();
      await db.signIn.deleteMany({ where: { personId, expiresAt: { lt: new Date() } } });
      const { id } = await db.signIn.create({
        data: { personId, expiresAt: new Date(Date.now() + SIGN_IN_SECONDS * 1000) },
      });
      return id;
    });
  });
}

/** Makes each open socket check who it belongs to, which closes those of a sign-in that has ended. */
export async function recheckSockets(personId: string): Promise<void> {
  await inEachWorkspaceOf(personId, (db) => publish(db, { topic: "members", personIds: [personId] }));
}

export async function signOut(signInId: string): Promise<void> {
  const ended = await inInstallation(async (db) => {
    const found = await db.signIn.findUnique({ where: { id: signInId } });
    await db.signIn.deleteMany({ where: { id: signInId } });
    return found;
  });
  if (ended) await recheckSockets(ended.personId);
}
