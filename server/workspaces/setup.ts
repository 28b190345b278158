import { randomUUID } from "node:crypto";
import { CarrelError } from "@/lib/errors";
import { record } from "../journal/record";
import { runAs } from "../platform/actor";
import { sampleWorkspaces } from "../platform/before-workspace";
import { type Db, inInstallation } from "../platform/database";
import { decryptAtRest, encryptAtRest, hashToken, newToken } from "../platform/secrets";
import { site } from "../platform/site";
import { createPerson, requireRealEmail } from "./account";
import type { NewAccount } from "./account-fields";
import { insertNamedWorkspace } from "./create-workspace";
import { asHostIn } from "./each-workspace";
import { addMember } from "./members";
import { hashPassword, passwordMatches } from "./password";

const TOKEN_PLACE = "set-up token";

/** The operator's id, if there is one yet. The answer holds until the transaction ends, since set-up takes the same lock. */
export async function lockOperator(db: Db): Promise<string | undefined> {
  await db.$executeRaw`SELECT FROM "Installation" FOR UPDATE`;
  return (await db.person.findFirst({ where: { isOperator: true } }))?.id;
}

export async function needsSetup(): Promise<boolean> {
  return (await inInstallation((db) => db.person.count({ where: { isOperator: true } }))) === 0;
}

/** The link that creates the operator, until it has been used. Every start, on every machine, gives the same one. */
export function setupLink(): Promise<string | undefined> {
  return runAs({ kind: "system" }, () =>
    inInstallation(async (db) => {
      if (await lockOperator(db)) return undefined;
      const stored = (await db.installation.findFirstOrThrow()).setupToken ?? encryptAtRest(newToken(), TOKEN_PLACE);
      await db.installation.updateMany({ data: { setupToken: stored } });
      return `${site().url}/setup?token=${decryptAtRest(stored, TOKEN_PLACE)}`;
    }),
  );
}

async function requireToken(db: Db, token: string): Promise<void> {
  if (await lockOperator(db)) throw new CarrelError("conflict", "This server is set up already.");
  const { setupToken } = await db.installation.findFirstOrThrow();
  if (setupToken && hashToken(decryptAtRest(setupToken, TOKEN_PLACE)) === hashToken(token)) return;
  throw new CarrelError(
    "invalid_token",
    "This set-up link is not valid. Open the whole link that Carrel printed in its terminal.",
  );
}

/** The sample's workspace, once it is finished: until then its row lists nobody. */
export async function finishedSample(): Promise<string | undefined> {
  for (const workspaceId of await sampleWorkspaces()) {
    const sample = await asHostIn(workspaceId, (db) => db.sample.findFirst());
    if (sample?.personIds.length) return workspaceId;
  }
  return undefined;
}

export async function previewSetup(token: string): Promise<{ hasSample: boolean }> {
  await inInstallation((db) => requireToken(db, token));
  return { hasSample: (await finishedSample()) !== undefined };
}

/** Gives the operator a sample that `--demo` made before there was one. */
export async function claimSample(operatorId: string): Promise<void> {
  const workspaceId = await finishedSample();
  if (!workspaceId) return;
  await asHostIn(workspaceId, async (db) => {
    const { count } = await db.sample.updateMany({ where: { creatorId: null }, data: { creatorId: operatorId } });
    if (count > 0) record(db, { type: "sample.claimed", creatorId: operatorId });
  });
}

/** An account that `carrel user add` made may become the operator, given its own password. */
export async function completeSetup(
  token: string,
  { name, email, password }: NewAccount,
  workspaceName: string,
): Promise<{ slug: string }> {
  requireRealEmail(email);
  const existing = await inInstallation(async (db) => {
    await requireToken(db, token);
    return db.password.findFirst({ where: { person: { email } } });
  });
  if (existing && !(await passwordMatches(password, existing.hash))) {
    throw new CarrelError(
      "conflict",
      "An account with that email exists already. Give its password, or use another email.",
    );
  }
  const hash = await hashPassword(password);
  const { slug, personId } = await asHostIn(randomUUID(), async (db) => {
    await requireToken(db, token);
    await db.installation.updateMany({ data: { setupToken: null } });
    const personId = existing?.personId ?? (await createPerson(db, { name, email, hash }));
    await db.person.update({ where: { id: personId }, data: { name, isOperator: true, emailVerifiedAt: new Date() } });
    const slug = await insertNamedWorkspace(db, workspaceName);
    await addMember(db, personId, "admin");
    return { slug, personId };
  });
  await claimSample(personId);
  return { slug };
}
