import { CarrelError } from "@/lib/errors";
import { type Db, inInstallation } from "../platform/database";
import { site } from "../platform/site";
import type { Account } from "../workspaces/account";
import { recordForPerson } from "../workspaces/each-workspace";
import { recheckSockets } from "../workspaces/sign-in";
import { passwordsAllowed } from "../workspaces/sign-on-rules";
import { markVerified } from "../workspaces/verified-email";
import type { Asserted } from "./oidc";
import { lockSignOn, readProvider } from "./provider";
import { SsoError } from "./sso-error";

export interface WaysIn {
  email: string;
  emailVerified: boolean;
  canSendMail: boolean;
  /** Whether they have a password that works today. */
  password: boolean;
  /** The provider's host. Null where there is no single sign-on. */
  provider: string | null;
  linked: { email: string | null; at: string } | null;
}

export async function hasUsablePassword(db: Db, personId: string): Promise<boolean> {
  return (await passwordsAllowed(db)) && (await db.password.count({ where: { personId } })) > 0;
}

export function readWaysIn({ personId }: Account): Promise<WaysIn> {
  return inInstallation(async (db) => {
    const person = await db.person.findUniqueOrThrow({ where: { id: personId }, include: { identities: true } });
    const provider = await readProvider(db);
    const identity = person.identities.find(({ issuer }) => issuer === provider?.issuer);
    return {
      email: person.email,
      emailVerified: person.emailVerifiedAt !== null,
      canSendMail: site().mail !== undefined,
      password: await hasUsablePassword(db, personId),
      provider: provider && new URL(provider.issuer).host,
      linked: identity ? { email: identity.email, at: identity.createdAt.toISOString() } : null,
    };
  });
}

/** Whatever takes an account's ways in away changes or holds this row, and so misses no link or sign-in under way. */
export async function holdPerson(db: Db, personId: string): Promise<void> {
  await db.$executeRaw`SELECT FROM "Person" WHERE id = ${personId} FOR NO KEY UPDATE`;
}

/** The caller has shown that both are the same person's. Linking what is linked already changes nothing. */
export async function linkIdentity(
  db: Db,
  personId: string,
  { issuer, subject, email, verified }: Asserted,
  by: "owner" | "address" | "sign_up",
): Promise<void> {
  const { count } = await db.identity.createMany({ data: { issuer, subject, personId, email }, skipDuplicates: true });
  if (count > 0) recordForPerson(db, { type: "account.sso_linked", personId, issuer, by });
  const holder = await db.identity.findUnique({ where: { issuer_subject: { issuer, subject } } });
  if (holder?.personId !== personId) throw new SsoError(holder ? "identity_taken" : "other_identity");
  if (verified && email) await markVerified(db, { personId, email }, "sso");
}

/** Ends the sign-ins that came through the provider, but for the one that asks. */
export async function dropIdentities(db: Db, personId: string, keptSignInId?: string): Promise<void> {
  await holdPerson(db, personId);
  const { count } = await db.identity.deleteMany({ where: { personId } });
  if (count === 0) throw new CarrelError("not_found", "That account is not linked to a provider.");
  await db.signIn.deleteMany({ where: { personId, method: "sso", id: { not: keptSignInId } } });
  recordForPerson(db, { type: "account.sso_unlinked", personId });
}

export async function unlinkIdentity({ personId, signInId }: Account): Promise<void> {
  await inInstallation(async (db) => {
    await lockSignOn(db);
    if (!(await hasUsablePassword(db, personId)))
      throw new CarrelError("conflict", "Single sign-on is your only way in, so it cannot be unlinked.");
    await dropIdentities(db, personId, signInId);
  });
  await recheckSockets(personId);
}
