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
 * As the transaction's last step, does `work` in each of the person's workspaces and journals the events that it returns.
 * Their journals are locked in one order, so that two of these cannot deadlock.
 */
export function changeEachWorkspaceOf(db: Db, personId: string, work: () => Promise<JournalEvent[]>): void {
  const caller = currentActor();
  const operator = caller.kind === "system" ? caller.operator : undefined;
  beforeCommit(db, async () => {
    for (const workspaceId of (await workspacesOfPersonIn(db, personId)).sort()) {
      const actor: Actor = { kind: "system", workspaceId, operator };
      const change = async (): Promise<void> => {
        const [{ exists }] = await db.$queryRaw<[{ exists: boolean }]>`SELECT hold_workspace() AS "exists"`;
        if (!exists) return;
        const entries = (await work()).map((event) => ({ event, actor }));
        await append(db, await lockJournal(db), entries);
      };
      await runAs(actor, () => visitWorkspace(db, change));
    }
  });
}

/** As `record`, for a change to an account: the entry commits with it, in each of the person's workspaces (P8). */
export function recordForPerson(db: Db, event: JournalEvent & { personId: string }): void {
  changeEachWorkspaceOf(db, event.personId, () => Promise.resolve([event]));
}
