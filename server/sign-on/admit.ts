import { CarrelError } from "@/lib/errors";
import { SAMPLE_DOMAIN } from "@/lib/sample-people";
import { type Db, inInstallation } from "../platform/database";
import { readSetting } from "../platform/settings";
import { joinAsNewPerson } from "../workspaces/accept-invite";
import { createPerson } from "../workspaces/account";
import { nameFrom } from "../workspaces/account-fields";
import { SIGN_ON_RULES } from "../workspaces/sign-on-rules";
import { linkIdentity } from "./identities";
import type { Asserted } from "./oidc";
import { maySignUp, signUpPerson } from "./sign-up";
import { SsoError } from "./sso-error";

/** The account that is this identity's, linking it if both sides have verified the same address. */
async function findAccount(db: Db, asserted: Asserted): Promise<string | undefined> {
  const { issuer, subject, email, verified } = asserted;
  const known = await db.identity.findUnique({ where: { issuer_subject: { issuer, subject } } });
  // An address that the provider has not verified is never looked up, so it tells nobody who has an account.
  const person = !known && verified && email ? await db.person.findUnique({ where: { email } }) : null;
  // An invite's holder can register any address, and would keep the password of an account that was linked unasked.
  if (person && !person.emailVerifiedAt) throw new SsoError("account_unverified");
  const personId = known?.personId ?? person?.id;
  if (personId) await linkIdentity(db, personId, asserted, "address");
  return personId;
}

function explainInvite(error: unknown): never {
  if (error instanceof SsoError || !(error instanceof CarrelError)) throw error;
  throw new SsoError(error.code === "not_found" ? "invite" : "workspace_closed");
}

/** Finds or makes the account of whoever the provider vouched for. `slug` is the workspace that a new one has joined. */
export async function admit(
  asserted: Asserted,
  invite: string | undefined,
): Promise<{ personId: string; slug?: string }> {
  const found = await inInstallation((db) => findAccount(db, asserted));
  if (found) return { personId: found };

  const { email, verified } = asserted;
  if (!email) throw new SsoError("no_email");
  if (email.endsWith(`@${SAMPLE_DOMAIN}`)) throw new SsoError("domain");
  const person = { email, name: asserted.name ?? nameFrom(email), verified };
  if (invite !== undefined) {
    return joinAsNewPerson(invite, async (db) => {
      if (await db.person.findUnique({ where: { email } })) throw new SsoError("provider_unverified");
      const personId = await createPerson(db, person);
      await linkIdentity(db, personId, asserted, "sign_up");
      return personId;
    }).catch(explainInvite);
  }

  if (!verified) throw new SsoError("provider_unverified");
  const rules = await inInstallation((db) => readSetting(db, SIGN_ON_RULES));
  if (!maySignUp(rules, email)) throw new SsoError(rules.signUp === "domains" ? "domain" : "invite_only");
  return { personId: await signUpPerson(person, (db, personId) => linkIdentity(db, personId, asserted, "sign_up")) };
}
