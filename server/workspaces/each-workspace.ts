import { append, type JournalEvent, lockJournal } from "../journal/append";
import { type Actor, currentActor, runAs } from "../platform/actor";
import { workspacesOfPerson, workspacesOfPersonIn } from "../platform/before-workspace";
import { beforeCommit, type Db, inWorkspace, visitWorkspace } from "../platform/database";

/** One transaction as the host, in a workspace that the caller is not acting in. Check the caller's right first. */
export function asHostIn<T>(workspaceId: string, work: (db: Db) => Promise<T>): Promise<T> {
  return runAs({ kind: "system", workspaceId }, () => inWorkspace(work));
}

export async function inEachWorkspaceOf<T>(personId: string, work: (db: Db) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  for (const workspaceId of await workspacesOfPerson(personId)) {
    try {
      results.push(await asHostIn(workspaceId, work));
    } catch (error) {
      const isDeleted = (await asHostIn(workspaceId, (db) => db.workspace.count())) === 0;
      if (!isDeleted) throw error;
    }
  }
  return results;
}

/**
 * As `record`, for a change to an account: the entry commits with it, in each of the person's workspaces (P8). Their
 * journals are locked in one order, so that two of these cannot deadlock.
 */
export function recordForPerson(db: Db, event: JournalEvent & { personId: string }): void {
  const caller = currentActor();
  const operator = caller.kind === "system" ? caller.operator : undefined;
  beforeCommit(db, async () => {
    for (const workspaceId of (await workspacesOfPersonIn(db, event.personId)).sort()) {
      const actor: Actor = { kind: "system", workspaceId, operator };
      await runAs(actor, () => visitWorkspace(db, async () => append(db, await lockJournal(db), [{ event, actor }])));
    }
  });
}
