import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { decryptAtRest } from "../platform/secrets";
import type { Account } from "./account";
import { inEachWorkspaceOf } from "./each-workspace";
import type { MemberView } from "./members";
import { type PersonView, requireMember } from "./people";

export interface WorkspaceView {
  id: string;
  slug: string;
  name: string;
  isSample: boolean;
  isSuspended: boolean;
}

export interface CurrentWorkspace {
  workspace: WorkspaceView;
  me: MemberView;
  /** Only for the sample's creator: the parts that they can play, and the fictional owner's passphrase. */
  sample: { people: PersonView[]; passphrase: string } | null;
}

export function passphrasePlace(workspaceId: string): string {
  return `sample ${workspaceId}`;
}

async function readWorkspace(db: Db): Promise<WorkspaceView> {
  const { id, slug, name, sample, suspendedAt } = await db.workspace.findFirstOrThrow({ include: { sample: true } });
  return { id, slug, name, isSample: sample !== null, isSuspended: suspendedAt !== null };
}

async function readSample(db: Db): Promise<CurrentWorkspace["sample"]> {
  const { workspaceId, personIds, passphrase } = await db.sample.findFirstOrThrow();
  const people: PersonView[] = [];
  for (const personId of personIds) people.push(await requireMember(db, personId));
  return { people, passphrase: decryptAtRest(passphrase, passphrasePlace(workspaceId)) };
}

export function currentWorkspace(): Promise<CurrentWorkspace> {
  const { personId, role, via } = currentMember();
  return inWorkspace(async (db) => ({
    workspace: await readWorkspace(db),
    me: { ...(await requireMember(db, personId)), role },
    sample: via.kind === "sample" ? await readSample(db) : null,
  }));
}

/** By name, with the sample last. */
export async function listWorkspaces({ personId }: Account): Promise<WorkspaceView[]> {
  const workspaces = await inEachWorkspaceOf(personId, readWorkspace);
  return workspaces.sort((a, b) => Number(a.isSample) - Number(b.isSample) || a.name.localeCompare(b.name, "en"));
}
