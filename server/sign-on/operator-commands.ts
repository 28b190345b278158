import { CarrelError } from "@/lib/errors";
import { record } from "../journal/record";
import { runAs } from "../platform/actor";
import type { Db } from "../platform/database";
import { requireRealEmail } from "../workspaces/account";
import { asOperatorIn, INSTALLATION } from "../workspaces/operator";
import { recheckSockets } from "../workspaces/sign-in";
import { markVerified } from "../workspaces/verified-email";
import { dropIdentities } from "./identities";

async function personAt(db: Db, typed: string): Promise<{ personId: string; email: string }> {
  const email = typed.trim().toLowerCase();
  requireRealEmail(email);
  const person = await db.person.findUnique({ where: { email } });
  if (!person) throw new CarrelError("not_found", `No account has the address ${email}.`);
  return { personId: person.id, email };
}

/** The operator vouches that whoever holds the account is the address's owner. */
export function verifyByOperator(email: string): Promise<{ email: string }> {
  return asOperatorIn(null, INSTALLATION, async (db) => {
    const person = await personAt(db, email);
    await markVerified(db, person, "operator");
    record(db, { type: "account.email_verified", personId: person.personId, by: "operator" });
    return { email: person.email };
  });
}

/** For someone whom the provider now knows by another subject. Their verified address links them again. */
export async function unlinkByOperator(typed: string): Promise<{ email: string }> {
  const { personId, email } = await asOperatorIn(null, INSTALLATION, async (db) => {
    const person = await personAt(db, typed);
    await dropIdentities(db, person.personId);
    record(db, { type: "account.sso_unlinked", personId: person.personId });
    return person;
  });
  await runAs({ kind: "system" }, () => recheckSockets(personId));
  return { email };
}
