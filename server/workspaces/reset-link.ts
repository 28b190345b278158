import { CarrelError } from "@/lib/errors";
import { describeIssue } from "@/lib/zod-issue";
import { runAs } from "../platform/actor";
import { type Db, inInstallation } from "../platform/database";
import { hashToken, newToken } from "../platform/secrets";
import { emailSchema } from "./account-fields";
import { recordForPerson } from "./each-workspace";
import { forgetCodeFailures } from "./second-factor-codes";
import { requirePasswordsAllowed } from "./sign-on-rules";

const LINK_MS = 60 * 60_000;

/** The token follows a `#`, so no browser sends it in an address or a Referer, and no proxy logs it. */
export async function issueResetLink(
  db: Db,
  personId: string,
  { siteUrl, byMail }: { siteUrl: string; byMail: boolean },
): Promise<{ link: string; tokenHash: string; expiresAt: Date }> {
  const token = newToken();
  const [tokenHash, expiresAt] = [hashToken(token), new Date(Date.now() + LINK_MS)];
  await db.passwordReset.deleteMany({ where: { personId, expiresAt: { lt: new Date() } } });
  await db.passwordReset.create({ data: { tokenHash, personId, byMail, expiresAt } });
  return { link: `${siteUrl}/reset-password#${token}`, tokenHash, expiresAt };
}

export interface OperatorsReset {
  email: string;
  link: string;
  expiresAt: string;
  /** What the person's next sign-in meets. */
  secondFactor: "on" | "off" | "removed";
}

/** For the operator's command, and for no route: an admin who could do this could read as anyone (P2). */
export async function resetByOperator(
  given: string,
  { siteUrl, secondFactor: removeFactor }: { siteUrl: string; secondFactor: boolean },
): Promise<OperatorsReset> {
  const parsed = emailSchema.safeParse(given);
  if (!parsed.success) throw new CarrelError("invalid_input", describeIssue(parsed.error));
  const email = parsed.data;
  return runAs({ kind: "system", operator: {} }, () =>
    inInstallation(async (db): Promise<OperatorsReset> => {
      await requirePasswordsAllowed(db);
      const person = await db.person.findUnique({ where: { email }, include: { secondFactor: true } });
      if (!person) throw new CarrelError("not_found", `No account has the email ${email}.`);
      const { id: personId } = person;
      const { link, expiresAt } = await issueResetLink(db, personId, { siteUrl, byMail: false });
      recordForPerson(db, { type: "account.reset_link_made", personId });
      const made = { email, link, expiresAt: expiresAt.toISOString() };
      if (!person.secondFactor?.confirmedAt) return { ...made, secondFactor: "off" };
      if (!removeFactor) return { ...made, secondFactor: "on" };
      await db.secondFactor.deleteMany({ where: { personId } });
      await forgetCodeFailures(db, personId);
      recordForPerson(db, { type: "account.second_factor_removed", personId });
      return { ...made, secondFactor: "removed" };
    }),
  );
}
