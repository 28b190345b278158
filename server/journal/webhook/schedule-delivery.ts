import { randomUUID } from "node:crypto";
import { z } from "zod";
import { currentWorkspaceId, runAs } from "../../platform/actor";
import type { Db } from "../../platform/database";
import { enqueue, type JobKind } from "../../platform/jobs";

export const journalDelivery: JobKind<{ turn: string }> = {
  name: "journal.deliver",
  payload: z.object({ turn: z.string() }),
};

/** Gives the turn to a new job, so that one under way no longer counts. The caller holds the journal's lock. */
export async function scheduleDelivery(db: Db, retryAt?: Date): Promise<void> {
  const [workspaceId, turn] = [currentWorkspaceId(), randomUUID()];
  await db.journalWebhook.updateMany({ data: { turn, retryAt: retryAt ?? null } });
  await runAs({ kind: "system", workspaceId }, () =>
    enqueue(db, journalDelivery, { turn }, { runAt: retryAt, key: `journal-webhook ${workspaceId}` }),
  );
}
