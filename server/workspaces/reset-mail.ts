import { z } from "zod";
import { CarrelError } from "@/lib/errors";
import { SAMPLE_DOMAIN } from "@/lib/sample-people";
import { runAs } from "../platform/actor";
import { inInstallation } from "../platform/database";
import { enqueue, handleJob, type JobHandler, type JobKind } from "../platform/jobs";
import { sendMail } from "../platform/mail";
import { site } from "../platform/site";
import { type Limit, networkOf, takePoint } from "./limit-failures";
import { issueResetLink } from "./reset-link";
import { passwordsAllowed, requirePasswordsAllowed } from "./sign-on-rules";

const GIVE_UP_MS = 24 * 60 * 60_000;
export const RESET_LIMITS = {
  address: { kind: "reset-address", points: 20, seconds: 60 * 60, tooMany: "requests from your network address" },
  email: { kind: "reset-email", points: 3, seconds: 60 * 60, tooMany: "requests for this email" },
} satisfies Record<string, Limit>;

const payload = z.object({ email: z.string(), askedAtMs: z.number() });
const resetMail: JobKind<z.infer<typeof payload>> = { name: "password-reset.mail", payload };

export async function readResetWays(): Promise<{ passwordsAllowed: boolean; byMail: boolean }> {
  return { passwordsAllowed: await inInstallation(passwordsAllowed), byMail: site().mail !== undefined };
}

/** Only the job looks the email up, so neither the answer nor its time tells whether there is an account. */
export async function askForReset(email: string, address: string): Promise<void> {
  await inInstallation(requirePasswordsAllowed);
  if (!site().mail) {
    throw new CarrelError(
      "forbidden",
      "This server sends no email. Ask its operator for a link to reset your password.",
    );
  }
  await takePoint(RESET_LIMITS.address, networkOf(address));
  await takePoint(RESET_LIMITS.email, email);
  await runAs({ kind: "anonymous" }, () =>
    inInstallation((db) => enqueue(db, resetMail, { email, askedAtMs: Date.now() })),
  );
}

/** The token is made here, so that no job's payload holds one. */
export const sendResetMail: JobHandler = handleJob(resetMail, async ({ email, askedAtMs }) => {
  const { url: siteUrl, mail } = site();
  if (!mail || email.endsWith(`@${SAMPLE_DOMAIN}`) || Date.now() - askedAtMs > GIVE_UP_MS) return;
  const issued = await inInstallation(async (db) => {
    const person = await db.person.findUnique({ where: { email } });
    if (!person || !(await passwordsAllowed(db))) return undefined;
    return issueResetLink(db, person.id, { siteUrl, byMail: true });
  });
  if (!issued) return;
  const paragraphs = [
    `Someone asked to reset the password of ${email} at ${siteUrl}.`,
    `To choose a new one, open this link within an hour. It works once.\n${issued.link}`,
    "If that was not you, ignore this email. Your password stays as it is.",
  ];
  try {
    // Without the account's name, which whoever registered the address chose.
    await sendMail({
      to: { name: "", address: email },
      subject: "Reset your Carrel password",
      text: `${paragraphs.join("\n\n")}\n`,
    });
  } catch (error) {
    await inInstallation((db) => db.passwordReset.deleteMany({ where: { tokenHash: issued.tokenHash } }));
    throw error;
  }
});
