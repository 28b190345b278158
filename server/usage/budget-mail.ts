import { z } from "zod";
import { SAMPLE_DOMAIN } from "@/lib/sample-people";
import { type Db, inWorkspace } from "../platform/database";
import { enqueue, handleJob, type JobHandler, type JobKind } from "../platform/jobs";
import { oneLine, sendMail } from "../platform/mail";
import { site } from "../platform/site";
import { present } from "../workspaces/people";

const payload = z.object({ personId: z.string(), isReached: z.boolean(), sentence: z.string() });
const budgetMail: JobKind<z.infer<typeof payload>> = { name: "budget.mail", payload };

const admins = { role: "admin", ...present } as const;

export async function mailAdmins(db: Db, isReached: boolean, sentence: string): Promise<void> {
  if (!site().mail) return;
  for (const { personId } of await db.member.findMany({ where: admins }))
    await enqueue(db, budgetMail, { personId, isReached, sentence });
}

export const sendBudgetMail: JobHandler = handleJob(budgetMail, async ({ personId, isReached, sentence }) => {
  const admin = await inWorkspace((db) =>
    db.member.findFirst({ where: { personId, ...admins }, include: { person: true, workspace: true } }),
  );
  if (!admin || admin.person.email.endsWith(`@${SAMPLE_DOMAIN}`)) return;
  const { person, workspace } = admin;
  await sendMail({
    to: { name: person.name, address: person.email },
    subject: `A limit on model spend at ${workspace.name} is ${isReached ? "used up" : "nearly used up"}`,
    text: `${oneLine(sentence)}\n\nSee the usage and the budgets:\n${site().url}/w/${workspace.slug}/admin/usage\n`,
  });
});
