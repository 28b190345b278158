import { deleteDataset } from "../datasets/delete-dataset";
import { runAs } from "../platform/actor";
import { sampleWorkspaces } from "../platform/before-workspace";
import { installationPool } from "../platform/database";
import type { Account } from "../workspaces/account";
import { requireOperator } from "../workspaces/operator";
import { asHostIn } from "../workspaces/each-workspace";
import { claimSample, finishedSample } from "../workspaces/setup";
import { buildSample, type NewSample, ownerActor } from "./build-sample";
import { WELCOME_TITLE } from "./welcome-room";

async function discard(workspaceId: string): Promise<void> {
  for (const { id, ownerId } of await asHostIn(workspaceId, (db) => db.dataset.findMany())) {
    await runAs(ownerActor(workspaceId, ownerId), () => deleteDataset(id));
  }
  await asHostIn(workspaceId, async (db) => {
    const members = await db.member.findMany();
    await db.workspace.delete({ where: { id: workspaceId } });
    await db.person.deleteMany({ where: { id: { in: members.map(({ personId }) => personId) } } });
  });
}

/** The lock belongs to a connection, so it holds across machines and ends with a process that is killed. */
async function aloneInInstallation<T>(work: () => Promise<T>): Promise<T> {
  const client = await installationPool().connect();
  try {
    await client.query("SELECT pg_advisory_lock(hashtextextended('sample', 0))");
    return await work();
  } finally {
    client.release(true);
  }
}

let lastBuild: Promise<unknown> = Promise.resolve();

/** An installation has one sample. Undefined when it has it already; the remains of a failed try are cleared first. */
export function buildUnlessPresent(): Promise<NewSample | undefined> {
  // Callers in this process queue here, or those waiting for the lock could hold every connection of the pool.
  const build = lastBuild.then(() =>
    aloneInInstallation(async () => {
      if (await finishedSample()) return undefined;
      for (const workspaceId of await sampleWorkspaces()) await discard(workspaceId);
      return buildSample();
    }),
  );
  lastBuild = Promise.allSettled([build]);
  return build;
}

/** Resolves to the page to start on: the welcome room, for as long as there is one. */
export async function ensureSample(account: Account): Promise<{ path: string }> {
  await requireOperator(account);
  await buildUnlessPresent();
  await claimSample(account.personId);
  const workspaceId = await finishedSample();
  if (!workspaceId) throw new Error("The sample was built, yet is not there.");
  return asHostIn(workspaceId, async (db) => {
    const { slug } = await db.workspace.findFirstOrThrow();
    const room = await db.room.findFirst({
      where: { title: WELCOME_TITLE, everyoneRole: { not: null }, trashedAt: null },
    });
    return { path: room ? `/w/${slug}/rooms/${room.id}` : `/w/${slug}` };
  });
}
