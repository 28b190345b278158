import { z } from "zod";
import { type Db, inWorkspace } from "../platform/database";
import { enqueue, handleJob, type JobHandler, type JobKind } from "../platform/jobs";
import { type Mail, oneLine, sendMail } from "../platform/mail";
import { decryptAtRest, encryptAtRest } from "../platform/secrets";

const payload = z.object({ inviteId: z.string(), link: z.string() });
type Notice = z.infer<typeof payload>;
const inviteMail: JobKind<Notice> = { name: "invite.mail", payload };

/** The link lets its holder in, so the queue gets it only encrypted. */
export function mailInvite(db: Db, inviteId: string, url: string): Promise<void> {
  return enqueue(db, inviteMail, { inviteId, link: encryptAtRest(url, `invite ${inviteId}`) });
}

async function compose(db: Db, { inviteId, link }: Notice): Promise<Mail | undefined> {
  const invite = await db.invite.findFirst({ where: { id: inviteId, usedAt: null }, include: { workspace: true } });
  if (!invite?.email || invite.expiresAt <= new Date()) return undefined;
  const admin = await db.person.findUniqueOrThrow({ where: { id: invite.createdById } });
  const subject = `${oneLine(admin.name)} invites you to ${oneLine(invite.workspace.name)} on Carrel`;
  const paragraphs = [
    `${subject}.`,
    `To join:\n${decryptAtRest(link, `invite ${inviteId}`)}`,
    "The link works once, within seven days, for whoever holds it. If you did not expect it, ignore this email.",
  ];
  return { to: { name: "", address: invite.email }, subject, text: `${paragraphs.join("\n\n")}\n` };
}

export const sendInviteMail: JobHandler = handleJob(inviteMail, async (notice) => {
  const mail = await inWorkspace((db) => compose(db, notice));
  if (mail) await sendMail(mail);
});
