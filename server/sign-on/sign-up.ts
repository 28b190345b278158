import { z } from "zod";
import { CarrelError } from "@/lib/errors";
import type { SignOnRules } from "@/lib/sign-on";
import { record } from "../journal/record";
import { type Db, inInstallation } from "../platform/database";
import { enqueue, handleJob, type JobHandler, type JobKind } from "../platform/jobs";
import { sendMail } from "../platform/mail";
import { readSetting } from "../platform/settings";
import { site } from "../platform/site";
import { createPerson, type NewPerson, requireRealEmail } from "../workspaces/account";
import type { NewAccount } from "../workspaces/account-fields";
import { asHostIn } from "../workspaces/each-workspace";
import { limitFailures } from "../workspaces/limit-failures";
import { INSTALLATION } from "../workspaces/operator";
import { hashPassword } from "../workspaces/password";
import { requirePasswordsAllowed, SIGN_ON_RULES } from "../workspaces/sign-on-rules";
import { limitSignUps } from "./limit-sign-ups";
import { type NoteKind, openNote, sealNote } from "./sealed-note";

/** Holds the address, and works once, since an address has one account. */
const SIGN_UP_LINK: NoteKind<string> = { purpose: "sign-up", schema: z.string(), lifeMs: 24 * 60 * 60_000 };
const signUpMail: JobKind<{ email: string }> = { name: "sign-up.mail", payload: z.object({ email: z.string() }) };

/** A subdomain is another domain. */
export function maySignUp({ signUp, domains }: SignOnRules, email: string): boolean {
  return signUp === "anyone" || (signUp === "domains" && domains.some((domain) => email.endsWith(`@${domain}`)));
}

/** How someone gets an account with a password: by an emailed link, at once where no mail can be sent, or not at all. */
export function passwordSignUp({ passwords, signUp }: SignOnRules): "emailed" | "direct" | null {
  if (!passwords || signUp === "invite") return null;
  if (site().mail) return "emailed";
  return signUp === "anyone" ? "direct" : null;
}

async function requireOpenTo(email: string, way: "emailed" | "direct"): Promise<void> {
  requireRealEmail(email);
  await inInstallation(requirePasswordsAllowed);
  const rules = await inInstallation((db) => readSetting(db, SIGN_ON_RULES));
  if (passwordSignUp(rules) !== way)
    throw new CarrelError("forbidden", "This server does not take sign-ups this way. Ask an admin for an invite link.");
  if (!maySignUp(rules, email))
    throw new CarrelError(
      "forbidden",
      "Addresses at that domain cannot sign up here. Ask an admin for an invite link.",
    );
}

/** The new account is in no workspace, so the installation's journal tells of it. */
export function signUpPerson(person: NewPerson, also?: (db: Db, personId: string) => Promise<void>): Promise<string> {
  return asHostIn(INSTALLATION, async (db) => {
    const personId = await createPerson(db, person);
    await also?.(db, personId);
    record(db, { type: "account.signed_up", personId, method: person.hash ? "password" : "sso" });
    return personId;
  });
}

/** The answer and the work are the same whether or not the address has an account. */
export async function requestSignUp(email: string, address: string): Promise<void> {
  await requireOpenTo(email, "emailed");
  await limitSignUps({ address, email });
  await inInstallation((db) => enqueue(db, signUpMail, { email }));
}

export const sendSignUpMail: JobHandler = handleJob(signUpMail, async ({ email }) => {
  const { url } = site();
  const step = (await inInstallation((db) => db.person.findUnique({ where: { email } })))
    ? `This address has an account already. Sign in, or reset its password, at:\n${url}/sign-in`
    : `To choose your name and password, open this link within a day:\n${url}/sign-up/${sealNote(SIGN_UP_LINK, email)}`;
  await sendMail({
    to: { name: "", address: email },
    subject: "Sign up for Carrel",
    text: `${step}\n\nIf you did not ask to sign up, ignore this email.\n`,
  });
});

export function previewSignUp(token: string): { email: string } {
  const email = openNote(SIGN_UP_LINK, token);
  if (!email) throw new CarrelError("invalid_token", "This sign-up link has expired, or is not whole. Sign up again.");
  return { email };
}

/** The password is chosen after the link is opened, so nobody can set one for an address that is not theirs. */
export async function finishSignUp(
  { token, name, password }: { token: string; name: string; password: string },
  address: string,
): Promise<void> {
  const { email } = previewSignUp(token);
  await requireOpenTo(email, "emailed");
  await limitFailures({ address }, async () =>
    signUpPerson({ name, email, hash: await hashPassword(password), verified: true }),
  );
}

export async function signUpDirectly({ name, email, password }: NewAccount, address: string): Promise<void> {
  await requireOpenTo(email, "direct");
  await limitSignUps({ address });
  await signUpPerson({ name, email, hash: await hashPassword(password) });
}
