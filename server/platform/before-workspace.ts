import { type Db, inInstallation } from "./database";

/**
 * Everything that is reachable before a workspace is known. Every other table is under row-level security, and a test
 * fails when a new one is neither.
 */
export const installationTables: readonly string[] = [
  "Installation",
  "Setting",
  "Person",
  "Password",
  "PasswordReset",
  "SecondFactor",
  "OwnerKey",
  "SignIn",
  "Identity",
  "RateLimit",
  "WorkerPool",
  "DeletedWorkspace",
  "ServerProcess",
];

type Found<T> = [{ found: T }];

export async function workspaceOfSlug(slug: string): Promise<string | null> {
  const rows = await inInstallation(
    (db) => db.$queryRaw<Found<string | null>>`SELECT workspace_of_slug(${slug}) found`,
  );
  return rows[0].found;
}

export async function workspaceOfApiKey(tokenHash: string): Promise<string | null> {
  const rows = await inInstallation(
    (db) => db.$queryRaw<Found<string | null>>`SELECT workspace_of_api_key(${tokenHash}) found`,
  );
  return rows[0].found;
}

export async function workspaceOfAgentKey(tokenHash: string): Promise<string | null> {
  const rows = await inInstallation(
    (db) => db.$queryRaw<Found<string | null>>`SELECT workspace_of_agent_key(${tokenHash}) found`,
  );
  return rows[0].found;
}

export async function workspaceOfInvite(tokenHash: string): Promise<string | null> {
  const rows = await inInstallation(
    (db) => db.$queryRaw<Found<string | null>>`SELECT workspace_of_invite(${tokenHash}) found`,
  );
  return rows[0].found;
}

/** Those that the person is a member of, and the samples that they created. */
export function workspacesOfPerson(personId: string): Promise<string[]> {
  return inInstallation((db) => workspacesOfPersonIn(db, personId));
}

export async function workspacesOfPersonIn(db: Db, personId: string): Promise<string[]> {
  const rows = await db.$queryRaw<Found<string[]>>`SELECT workspaces_of_person(${personId}) found`;
  return rows[0].found;
}

export async function sampleWorkspaces(): Promise<string[]> {
  const rows = await inInstallation((db) => db.$queryRaw<Found<string[]>>`SELECT sample_workspaces() found`);
  return rows[0].found;
}

/** Those whose slug or name holds the text, in the order of their slugs. */
export async function workspacesMatching(sought: string, afterSlug: string, most: number): Promise<string[]> {
  const rows = await inInstallation(
    (db) => db.$queryRaw<Found<string[]>>`SELECT workspaces_matching(${sought}, ${afterSlug}, ${most}) found`,
  );
  return rows[0].found;
}

export async function countWorkspacesCreatedBy(db: Db, personId: string): Promise<number> {
  const rows = await db.$queryRaw<Found<number>>`SELECT count_workspaces_created_by(${personId}) found`;
  return rows[0].found;
}
