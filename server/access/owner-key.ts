import { CarrelError } from "@/lib/errors";
import { isSignedRewrap } from "@/lib/owner-key/rewrap";
import { type WrappedSeed, wrappedSeedSchema } from "@/lib/owner-key/wrapped-seed";
import { record } from "../journal/record";
import { currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";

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
