import { CarrelError } from "@/lib/errors";
import { CODE_NEEDED, type Credentials, SIGN_IN_SECONDS } from "@/lib/sign-in-host";
import { type Db, inInstallation } from "../platform/database";
import { publish } from "../platform/events";
import { codeSchema, emailSchema, passwordSchema } from "./account-fields";
import { inEachWorkspaceOf, recordForPerson } from "./each-workspace";
import { limitFailures } from "./limit-failures";
import { passwordMatches } from "./password";
import { holdSecondFactor, limitCodeFailures, spendCode } from "./second-factor-codes";
import { requirePasswordsAllowed } from "./sign-on-rules";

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

/** Resolves to nothing when the person has a second factor, and no code was given. */
function admit(
  { personId, hash }: { personId: string; hash: string },
  code: string | undefined,
  { address, userAgent }: Credentials,
): Promise<string | undefined> {
  return inInstallation(async (db) => {
    // A change of password ends the other sign-ins, and must not miss one that was being checked just then.
    const unchanged =
      await db.$executeRaw`SELECT FROM "Password" WHERE "personId" = ${personId} AND hash = ${hash} FOR SHARE`;
    if (unchanged === 0) throw refused();
    const factor = await holdSecondFactor(db, personId);
    if (factor?.confirmedAt) {
      if (code === undefined) return undefined;
      await spendCode(db, factor, code);
    }
    return startSignIn(db, personId, { method: "password", address, userAgent });
  });
}

/**
 * Resolves to the new sign-in's id. An unknown email and a wrong password get the same answer, after the same work. The
 * second step sends the password again with the code, so nothing half signed in is ever stored.
 */
export async function signIn(credentials: Credentials): Promise<string> {
  await inInstallation(requirePasswordsAllowed);
  const email = emailSchema.safeParse(credentials.email).data;
  const password = passwordSchema.safeParse(credentials.password).data;
  const code = codeSchema.safeParse(credentials.code).data;
  if (email === undefined || password === undefined) throw refused();
  const stored = await limitFailures({ address: credentials.address, email }, async () => {
    const found = await inInstallation((db) => db.password.findFirst({ where: { person: { email } } }));
    if (!(await passwordMatches(password, found?.hash)) || !found) throw refused();
    return found;
  });
  const attempt = (): Promise<string | undefined> => admit(stored, code, credentials);
  const signInId = await (code === undefined ? attempt() : limitCodeFailures(stored.personId, attempt));
  if (signInId === undefined) throw new CarrelError("unauthenticated", CODE_NEEDED);
  return signInId;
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
