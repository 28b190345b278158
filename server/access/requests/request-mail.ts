import { z } from "zod";
import { SAMPLE_DOMAIN } from "@/lib/sample-people";
import { currentActor } from "../../platform/actor";
import { type Db, inWorkspace } from "../../platform/database";
import type { AccessRequest, RequestStatus } from "../../platform/generated/client";
import { enqueue, handleJob, type JobHandler, type JobKind } from "../../platform/jobs";
import { type Mail, oneLine, sendMail } from "../../platform/mail";
import { site } from "../../platform/site";
import { areMembers } from "../../workspaces/people";
import { statusNow } from "./request-life";

const payload = z.object({ requestId: z.string(), to: z.enum(["owner", "asker"]) });
type Notice = z.infer<typeof payload>;
const requestMail: JobKind<Notice> = { name: "request.mail", payload };

/** Completes "Your request for access to …". */
const ENDINGS: Partial<Record<RequestStatus, string>> = {
  approved: "was approved",
  denied: "was denied",
  fulfilled: "has been met",
  expired: "has expired",
};

/** Nobody is told of what they have just done themselves. */
function isActing(personId: string): boolean {
  const actor = currentActor();
  return actor.kind === "member" && actor.personId === personId;
}

export async function mailOwner(db: Db, { id: requestId }: AccessRequest): Promise<void> {
  if (site().mail) await enqueue(db, requestMail, { requestId, to: "owner" });
}

const toldIn = new WeakMap<Db, Set<string>>();

/** One decision can close several requests of an asker's, who is told of the first. */
export async function mailAsker(db: Db, { id: requestId, askerId, status }: AccessRequest): Promise<void> {
  const told = toldIn.get(db) ?? new Set();
  if (!site().mail || !ENDINGS[status] || isActing(askerId) || told.has(askerId)) return;
  toldIn.set(db, told.add(askerId));
  await enqueue(db, requestMail, { requestId, to: "asker" });
}

/** From the state of things now, not when it was queued. It holds names and links, and nothing with a label (P6). */
async function compose(db: Db, { requestId, to }: Notice): Promise<Mail | undefined> {
  const request = await db.accessRequest.findUnique({
    where: { id: requestId },
    include: {
      asker: { include: { person: true, workspace: true } },
      dataset: { include: { owner: { include: { person: true } } } },
    },
  });
  if (!request) return undefined;
  const { asker, dataset } = request;
  const { id, name, email, requestMail: wanted } = (to === "owner" ? dataset.owner : asker).person;
  if (!wanted || email.endsWith(`@${SAMPLE_DOMAIN}`) || !(await areMembers(db, [id]))) return undefined;
  const status = statusNow(request);
  const awaitsOwner = status === "pending" && request.joinedId === null && asker.personId !== dataset.ownerId;
  if (to === "owner" && !awaitsOwner) return undefined;

  const subject = oneLine(
    to === "owner"
      ? `${asker.person.name} asks for access to ${dataset.name}`
      : `Your request for access to ${dataset.name} ${ENDINGS[status] ?? "has ended"}`,
  );
  const base = `${site().url}/w/${asker.workspace.slug}`;
  const paragraphs = [
    `${subject}.`,
    `${to === "owner" ? "Decide" : "See"} it in your inbox at ${oneLine(asker.workspace.name)}:\n${base}/inbox`,
    `To stop these emails:\n${base}/settings`,
  ];
  return { to: { name, address: email }, subject, text: `${paragraphs.join("\n\n")}\n` };
}

export const sendRequestMail: JobHandler = handleJob(requestMail, async (notice) => {
  const mail = await inWorkspace((db) => compose(db, notice));
  if (mail) await sendMail(mail);
});
