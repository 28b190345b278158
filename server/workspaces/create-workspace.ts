import { randomUUID } from "node:crypto";
import { z } from "zod";
import { CarrelError } from "@/lib/errors";
import { record } from "../journal/record";
import { currentWorkspaceId } from "../platform/actor";
import type { Db } from "../platform/database";
import type { Account } from "./account";
import { mayCreateWorkspace, requireRoomForWorkspace } from "./creation-right";
import { asHostIn } from "./each-workspace";
import { addMember } from "./members";

export const slugSchema = z
  .string()
  .toLowerCase()
  .regex(
    /^[a-z0-9][a-z0-9_-]{0,59}$/,
    "A workspace's slug is up to 60 letters, digits and hyphens, such as acme-labs.",
  );

function slugOf(name: string): string {
  const words = name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\p{M}'’]/gu, "")
    .match(/[a-z0-9]+/g);
  return words?.join("-").slice(0, 40).replace(/-$/, "") ?? "workspace";
}

/** Creates the transaction's own workspace. Resolves to false when the slug is taken. */
export async function insertWorkspace(db: Db, slug: string, name: string, creatorId?: string): Promise<boolean> {
  const { count } = await db.workspace.createMany({
    data: { id: currentWorkspaceId(), slug, name, creatorId },
    skipDuplicates: true,
  });
  if (count > 0) record(db, { type: "workspace.created", slug });
  return count > 0;
}

/** As `insertWorkspace`, under the first free slug that the name gives, which it resolves to. */
export async function insertNamedWorkspace(
  db: Db,
  name: string,
  stem = slugOf(name),
  creatorId?: string,
): Promise<string> {
  for (let count = 1; ; count += 1) {
    const slug = count === 1 ? stem : `${stem}-${count}`;
    if (await insertWorkspace(db, slug, name, creatorId)) return slug;
  }
}

export async function createWorkspace(account: Account, name: string): Promise<{ slug: string }> {
  if (!(await mayCreateWorkspace(account.personId)))
    throw new CarrelError("forbidden", "The operator of this server does not let you create a workspace.");
  return asHostIn(randomUUID(), async (db) => {
    await requireRoomForWorkspace(db, account.personId);
    const slug = await insertNamedWorkspace(db, name, slugOf(name), account.personId);
    await addMember(db, account.personId, "admin");
    return { slug };
  });
}
