import { inInstallation } from "../platform/database";
import { site } from "../platform/site";
import type { Account } from "./account";

/** `available`: the operator has set SMTP. */
export async function readMailChoice({ personId }: Account): Promise<{ available: boolean; requestMail: boolean }> {
  const { requestMail } = await inInstallation((db) => db.person.findUniqueOrThrow({ where: { id: personId } }));
  return { available: site().mail !== undefined, requestMail };
}

export async function chooseMail({ personId }: Account, requestMail: boolean): Promise<void> {
  await inInstallation((db) => db.person.update({ where: { id: personId }, data: { requestMail } }));
}
