import { CarrelError } from "@/lib/errors";
import { append, lockJournal } from "../../journal/append";
import { type JournalEvent, record } from "../../journal/record";
import { currentActor, currentWorkspaceId, runAs } from "../../platform/actor";
import { workspaceOfSlug } from "../../platform/before-workspace";
import { beforeCommit, type Db } from "../../platform/database";
import type { Workspace } from "../../platform/generated/client";
import { asOperatorIn, INSTALLATION, type Operator } from "../../workspaces/operator";

function noSuchWorkspace(slug: string): CarrelError {
  return new CarrelError("not_found", `There is no workspace with the slug "${slug}".`);
}

/** One transaction in the workspace of that slug, during which nobody else suspends, resumes or deletes it. */
export async function operateOn<T>(
  operator: Operator,
  slug: string,
  work: (db: Db, workspace: Workspace) => Promise<T>,
): Promise<T> {
  const workspaceId = await workspaceOfSlug(slug);
  if (!workspaceId) throw noSuchWorkspace(slug);
  return asOperatorIn(operator, workspaceId, async (db) => {
    await db.$executeRaw`SELECT FROM "Workspace" FOR NO KEY UPDATE`;
    const workspace = await db.workspace.findFirst();
    if (!workspace) throw noSuchWorkspace(slug);
    return work(db, workspace);
  });
}

export function refuseIfDeleting({ slug, deletingAt }: Workspace): void {
  if (deletingAt) throw new CarrelError("conflict", `The workspace "${slug}" is being deleted.`);
}

/** Adds to the installation's journal with a workspace's transaction. Its lock comes after the workspace's journal's. */
export function recordInInstallation(db: Db, event: JournalEvent): void {
  const [actor, workspaceId] = [currentActor(), currentWorkspaceId()];
  const enter = (tenant: string): Promise<unknown> => db.$executeRaw`SELECT set_config('app.tenant', ${tenant}, true)`;
  beforeCommit(db, async () => {
    await enter(INSTALLATION);
    await runAs({ kind: "system", workspaceId: INSTALLATION }, async () =>
      append(db, await lockJournal(db), [{ event: { ...event, workspaceId }, actor }]),
    );
    await enter(workspaceId);
  });
}

/** For the workspace's admins, and for the operator, whose journal outlives it. */
export function recordInBoth(db: Db, { slug }: Pick<Workspace, "slug">, event: JournalEvent): void {
  record(db, event);
  recordInInstallation(db, { ...event, slug });
}
