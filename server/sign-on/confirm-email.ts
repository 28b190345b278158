import { z } from "zod";
import { CarrelError } from "@/lib/errors";
import { inInstallation } from "../platform/database";
import { enqueue, handleJob, type JobHandler, type JobKind } from "../platform/jobs";
import { sendMail } from "../platform/mail";
import { site } from "../platform/site";
import { type Account, readAccount, requireRealEmail } from "../workspaces/account";
import { markVerified } from "../workspaces/verified-email";
import { limitSignUps } from "./limit-sign-ups";
import { type NoteKind, openNote, sealNote } from "./sealed-note";

const claimSchema = z.object({ personId: z.string(), email: z.string() });
type Claim = z.infer<typeof claimSchema>;

const CONFIRMATION: NoteKind<Claim> = { purpose: "confirm email", schema: claimSchema, lifeMs: 24 * 60 * 60_000 };
const confirmationMail: JobKind<Claim> = { name: "confirmation.mail", payload: claimSchema };

export async function requestConfirmation(account: Account, address: string): Promise<void> {
  if (!site().mail) throw new CarrelError("unavailable", "This server sends no email. Ask its operator to verify you.");
  const { email } = await readAccount(account);
  requireRealEmail(email);
  await limitSignUps({ address, email });
  await inInstallation((db) => enqueue(db, confirmationMail, { personId: account.personId, email }));
}

export const sendConfirmationMail: JobHandler = handleJob(confirmationMail, (claim) =>
  sendMail({
    to: { name: "", address: claim.email },
    subject: "Confirm your email address for Carrel",
    text:
      `Open this link within a day, signed in to your account:\n${site().url}/confirm-email/${sealNote(CONFIRMATION, claim)}\n\n` +
      "If you did not ask for this, someone else has made an account with your address. Tell the server's operator.\n",
  }),
);

/** Needs the sign-in as well as the link, or a click by the address's owner would vouch for someone else's account. */
export async function confirmEmail({ personId }: Account, token: string): Promise<void> {
  const claim = openNote(CONFIRMATION, token);
  if (!claim)
    throw new CarrelError("invalid_token", "This link has expired, or is not whole. Send another from Settings.");
  if (claim.personId !== personId)
    throw new CarrelError("forbidden", "This link is for another account than the one that you are signed in to.");
  await inInstallation((db) => markVerified(db, claim, "email"));
}
