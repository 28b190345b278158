import { z } from "zod";
import { CarrelError } from "@/lib/errors";
import { SAMPLE_DOMAIN } from "@/lib/sample-people";
import { dropTable, workspaceTables } from "../../datasets/table-parts";
import { runAs } from "../../platform/actor";
import { type Db, inWorkspace } from "../../platform/database";
import { publish } from "../../platform/events";
import { enqueue, handleJob, type JobHandler, type JobKind } from "../../platform/jobs";
import type { Operator } from "../../workspaces/operator";
import { operateOn, recordInBoth, recordInInstallation } from "./operate-on";

const ERASE_TIMEOUT_MS = 6 * 3_600_000;
const MAX_DEADLOCKS = 5;

const deletionAsked: JobKind<null> = { name: "workspace.delete", payload: z.null() };

interface Head {
  seq: number | null;
  hash: string | null;
  key: string | null;
  signature: string | null;
}

/** The sample's accounts belong to no other workspace, and a new sample needs their addresses. */
async function deleteFictional(db: Db, personIds: string[]): Promise<void> {
  await db.signIn.updateMany({ where: { samplePersonId: { in: personIds } }, data: { samplePersonId: null } });
  await db.person.deleteMany({ where: { id: { in: personIds } } });
}

/** All of it or none of it: the rows, the jobs, and the entry that says so. */
async function eraseRows(db: Db): Promise<void> {
  await db.$executeRaw`SELECT FROM "Workspace" FOR UPDATE`;
  const workspace = await db.workspace.findFirst({ where: { deletingAt: { not: null } } });
  if (!workspace) return;
  const fictional = await db.member.findMany({ where: { person: { email: { endsWith: `@${SAMPLE_DOMAIN}` } } } });
  const [head] = await db.$queryRaw<[Head]>`SELECT * FROM erase_workspace()`;
  // Those of a load that was still under way. No other can commit now.
  for (const tableName of await workspaceTables(db)) await dropTable(db, tableName);
  await deleteFictional(
    db,
    fictional.map(({ personId }) => personId),
  );
  recordInInstallation(db, {
    type: "workspace.deleted",
    slug: workspace.slug,
    lastEntry: head.seq,
    lastHash: head.hash,
    lastKey: head.key,
    lastSignature: head.signature,
  });
}

/** Safe to repeat, and to run twice at once. */
async function erase(): Promise<void> {
  // Each in a transaction of its own, since one can hold only so many locks.
  for (const tableName of await inWorkspace(workspaceTables)) await inWorkspace((db) => dropTable(db, tableName));
  for (let attempt = 1; ; attempt++) {
    try {
      return await inWorkspace(eraseRows, ERASE_TIMEOUT_MS);
    } catch (error) {
      // A cascade takes its rows in no writer's order.
      if (attempt === MAX_DEADLOCKS || !/deadlock/i.test(String(error))) throw error;
    }
  }
}

export const finishDeletion: JobHandler = handleJob(deletionAsked, erase);

/** Suspends the workspace for good, and leaves the rest to a job, which outlasts a crash. Resolves to its id. */
export function beginDeletion(operator: Operator, slug: string, confirmation: string): Promise<string> {
  return operateOn(operator, slug, async (db, workspace) => {
    if (confirmation !== slug)
      throw new CarrelError("invalid_input", `To delete this workspace, confirm with its slug: ${slug}.`);
    if (!workspace.deletingAt) {
      const now = new Date();
      await db.workspace.updateMany({ data: { suspendedAt: workspace.suspendedAt ?? now, deletingAt: now } });
      recordInBoth(db, workspace, { type: "workspace.deletion_begun" });
      await publish(db, { topic: "members" });
    }
    await enqueue(db, deletionAsked, null);
    return workspace.id;
  });
}

/** For the command, which may have no server to run the job. */
export async function deleteWorkspaceNow(slug: string, confirmation: string): Promise<void> {
  await runAs({ kind: "system", workspaceId: await beginDeletion(null, slug, confirmation), operator: {} }, erase);
}
