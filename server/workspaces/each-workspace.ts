import { runAs } from "../platform/actor";
import { workspacesOfPerson } from "../platform/before-workspace";
import { type Db, inWorkspace } from "../platform/database";

/** One transaction as the host, in a workspace that the caller is not acting in. Check the caller's right first. */
export function asHostIn<T>(workspaceId: string, work: (db: Db) => Promise<T>): Promise<T> {
  return runAs({ kind: "system", workspaceId }, () => inWorkspace(work));
}

export async function inEachWorkspaceOf<T>(personId: string, work: (db: Db) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  for (const workspaceId of await workspacesOfPerson(personId)) results.push(await asHostIn(workspaceId, work));
  return results;
}
