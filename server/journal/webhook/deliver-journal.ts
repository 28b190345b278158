import { type Db, inWorkspace } from "../../platform/database";
import { handleJob } from "../../platform/jobs";
import { lockJournal } from "../append";
import { linesAfter } from "../export-journal";
import { openWebhook } from "./manage-webhook";
import { postLines } from "./post-lines";
import { journalDelivery, scheduleDelivery } from "./schedule-delivery";

const BATCH_ENTRIES = 100;
const LONGEST_WAIT_MS = 15 * 60_000;

/** Under the lock, an entry is either seen here or finds the webhook idle and wakes it. */
async function advance(db: Db, turn: string, deliveredSeq: number, deliveredAt: Date | null): Promise<void> {
  const { seq } = await lockJournal(db);
  const data = { deliveredSeq, deliveredAt, turn: null, failures: 0, lastError: null, retryAt: null };
  const { count } = await db.journalWebhook.updateMany({ where: { turn }, data });
  if (count > 0 && seq > deliveredSeq) await scheduleDelivery(db);
}

async function backOff(db: Db, turn: string, failures: number, lastError: string): Promise<void> {
  await lockJournal(db);
  const { count } = await db.journalWebhook.updateMany({ where: { turn }, data: { failures, lastError } });
  const waitMs = Math.min(1000 * 2 ** failures, LONGEST_WAIT_MS);
  if (count > 0) await scheduleDelivery(db, new Date(Date.now() + waitMs));
}

/** One batch a job, so that a long backlog takes turns with other workspaces'. It writes no entry, which would loop. */
export const deliverJournal = handleJob(journalDelivery, async ({ turn }, { signal }) => {
  const due = await inWorkspace(async (db) => {
    const webhook = await db.journalWebhook.findFirst({ where: { turn } });
    return webhook && { webhook, lines: await linesAfter(db, webhook.deliveredSeq, BATCH_ENTRIES) };
  });
  if (!due) return;
  const { webhook, lines } = due;
  if (lines.length === 0) return inWorkspace((db) => advance(db, turn, webhook.deliveredSeq, webhook.deliveredAt));
  const failure = await postLines(openWebhook(webhook), lines, signal);
  await inWorkspace((db) =>
    failure === undefined
      ? advance(db, turn, webhook.deliveredSeq + lines.length, new Date())
      : backOff(db, turn, webhook.failures + 1, failure),
  );
});
