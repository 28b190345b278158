import { CarrelError } from "@/lib/errors";
import { type Credentials, SIGN_IN_SECONDS } from "@/lib/sign-in-host";
import { type Db, inInstallation } from "../platform/database";
import { publish } from "../platform/events";
import { emailSchema, passwordSchema } from "./account-fields";
import { inEachWorkspaceOf, recordForPerson } from "./each-workspace";
import { limitFailures } from "./limit-failures";
import { passwordMatches } from "./password";

const MAX_USER_AGENT_LENGTH = 500;

export interface SignInSource {
  method: "password" | "sso";
  address: string;
  userAgent?: string | null;
}

/** Resolves to the new sign-in's id, and journals it. The caller has checked who the person is. */
export async function startSignIn(
  db: Db,
  personId: string,
  { method, address, userAgent }: SignInSource,
): Promise<string> {
  const now = new Date();
  await db.signIn.deleteMany({ where: { personId, expiresAt: { lt: now } } });
  const { id } = await db.signIn.create({
    data: {
      personId,
      method,
      address,
      userAgent: userAgent?.slice(0, MAX_USER_AGENT_LENGTH),
      lastSeenAt: now,
      expiresAt: new Date(now.getTime() + SIGN_IN_SECONDS * 1000),
    },
  });
  recordForPerson(db, { type: "account.signed_in", personId, method });
  return id;
}

function refused(): CarrelError {
  return new CarrelError("unauthenticated", "That email and password do not match an account.");
}

/** Resolves to the new sign-in's id. An unknown email and a wrong password get the same answer, after the same work. */
export async function signIn(credentials: Credentials): Promise<string> {
  const email = emailSchema.safeParse(credentials.email).data;
  const password = passwordSchema.safeParse(credentials.password).data;
  if (email === undefined || password === undefined) throw refused();
  const { address, userAgent } = credentials;
  return limitFailures({ address, email }, async () => {
    const stored = await inInstallation((db) => db.password.findFirst({ where: { person: { email } } }));
    if (!(await passwordMatches(password, stored?.hash)) || !stored) throw refused();
    const { personId, hash } = stored;
    return inInstallation(async (db) => {
      // A change of password ends the other sign-ins, and must not miss one that was being checked just then.
      const unchanged =
        await db.$executeRaw`SELECT FROM "Password" WHERE "personId" = ${personId} AND hash = ${hash} FOR SHARE`;
      if (unchanged === 0) throw refused();
      return startSignIn(db, personId, { method: "password", address, userAgent });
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

/** Ends every sign-in of the person, and closes their sockets. */
export async function endSignIns(personId: string): Promise<void> {
  await inInstallation((db) => db.signIn.deleteMany({ where: { personId } }));
  await recheckSockets(personId);
}
