import type { Db } from "../platform/database";
import { recordForPerson } from "./each-workspace";

/** Does nothing unless the account has this very address, and has not verified it yet. */
export async function markVerified(
  db: Db,
  { personId, email }: { personId: string; email: string },
  by: "sso" | "email" | "operator",
): Promise<void> {
  const { count } = await db.person.updateMany({
    where: { id: personId, email, emailVerifiedAt: null },
    data: { emailVerifiedAt: new Date() },
  });
  if (count > 0) recordForPerson(db, { type: "account.email_verified", personId, by });
}
