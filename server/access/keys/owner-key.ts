import { listNames } from "@/lib/data/field-names";
import { CarrelError } from "@/lib/errors";
import { isSignedRewrap } from "@/lib/owner-key/rewrap";
import { type WrappedSeed, wrappedSeedSchema } from "@/lib/owner-key/wrapped-seed";
import { record } from "../../journal/record";
import { currentMember } from "../../platform/actor";
import { inWorkspace } from "../../platform/database";
import { inEachWorkspaceOf } from "../../workspaces/each-workspace";

/** Only its owner is handed the wrapped seed: anyone who has it can guess at the passphrase offline. */
export async function wrappedOwnerKey(): Promise<WrappedSeed | null> {
  const { personId } = currentMember();
  const key = await inWorkspace((db) => db.ownerKey.findUnique({ where: { personId } }));
  return key && wrappedSeedSchema.parse(key.wrapped);
}

export function storeOwnerKey(wrapped: WrappedSeed): Promise<void> {
  const { personId } = currentMember();
  return inWorkspace(async (db) => {
    const { count } = await db.ownerKey.createMany({ data: { personId, wrapped }, skipDuplicates: true });
    if (count === 0) throw new CarrelError("conflict", "You have an owner key already. Unlock it with its passphrase.");
    record(db, { type: "owner-key.created", personId });
  });
}

/** A change of passphrase. The seed stays the same, and so do its root keys and their grants. */
export function rewrapOwnerKey(wrapped: WrappedSeed, signature: string): Promise<void> {
  const { personId } = currentMember();
  return inWorkspace(async (db) => {
    const key = await db.ownerKey.findUnique({ where: { personId } });
    if (!key || !isSignedRewrap(wrappedSeedSchema.parse(key.wrapped), wrapped, signature)) {
      throw new CarrelError("invalid_token", "That change was not signed with your owner key as it is stored now.");
    }
    await db.ownerKey.update({ where: { personId }, data: { wrapped } });
    record(db, { type: "owner-key.rewrapped", personId });
  });
}

/**
 * For someone who has lost both passphrase and recovery file: their next upload makes a new key. Only while the key
 * signs for nothing, so that a sign-in alone cannot cut an owner off from a dataset.
 */
export async function discardOwnerKey(): Promise<void> {
  const { personId, workspaceId } = currentMember();
  const owned = await inEachWorkspaceOf(personId, (db) =>
    db.dataset.findMany({ where: { ownerId: personId }, select: { name: true, workspaceId: true } }),
  );
  const here = owned.flat().filter((dataset) => dataset.workspaceId === workspaceId);
  if (owned.flat().length > 0) {
    const what = here.length > 0 ? listNames(here) : "a dataset in another workspace";
    throw new CarrelError("conflict", `Your owner key still signs for ${what}. Export and delete that first.`);
  }
  await inWorkspace(async (db) => {
    const { count } = await db.ownerKey.deleteMany({ where: { personId } });
    if (count === 0) throw new CarrelError("not_found", "You have no owner key.");
    record(db, { type: "owner-key.discarded", personId });
  });
}
