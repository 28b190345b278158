import { z } from "zod";
import { SAMPLE_DOMAIN } from "@/lib/sample-people";
import { type Db, inWorkspace } from "../../platform/database";
import type { CallWait } from "../../platform/generated/client";
import { enqueue, handleJob, type JobHandler, type JobKind } from "../../platform/jobs";
import { type Mail, oneLine, sendMail } from "../../platform/mail";
import { site } from "../../platform/site";
import { present } from "../../workspaces/people";
import { needsOf } from "./wait-store";

const payload = z.object({ waitId: z.string(), personId: z.string() });
type Notice = z.infer<typeof payload>;
const approvalMail: JobKind<Notice> = { name: "approval.mail", payload };

export async function mailApprovers(db: Db, { id: waitId, approverIds }: CallWait): Promise<void> {
  if (site().mail) for (const personId of approverIds) await enqueue(db, approvalMail, { waitId, personId });
}

/** From the state of things now, not when it was queued. It holds links, and nothing of the call (P6). */
async function compose(db: Db, { waitId, personId }: Notice): Promise<Mail | undefined> {
  const wait = await db.callWait.findFirst({ where: { id: waitId, status: "open" } });
  if (!wait || !needsOf(wait).some((need) => !need.approvedById && need.personIds.includes(personId))) return undefined;
  const member = await db.member.findFirst({
    where: { personId, ...present },
    include: { person: true, workspace: true },
  });
  if (!member?.person.requestMail || member.person.email.endsWith(`@${SAMPLE_DOMAIN}`)) return undefined;
  const { person, workspace } = member;
  const subject = "An agent's call waits for your approval";
  const base = `${site().url}/w/${workspace.slug}`;
  const paragraphs = [
    `${subject}.`,
    `Decide it in your inbox at ${oneLine(workspace.name)}:\n${base}/inbox`,
    `To stop these emails:\n${base}/settings`,
  ];
  return { to: { name: person.name, address: person.email }, subject, text: `${paragraphs.join("\n\n")}\n` };
}

export const sendApprovalMail: JobHandler = handleJob(approvalMail, async (notice) => {
  const mail = await inWorkspace((db) => compose(db, notice));
  if (mail) await sendMail(mail);
});
