import { z } from "zod";
import { CarrelError } from "@/lib/errors";
import { isSignedKeyChange, type Successor } from "@/lib/owner-key/key-change";
import { type Terms, tokenSchema } from "@/lib/tokens/grant-terms";
import type { KeyPlan, NewKey } from "@/lib/tokens/sign-new-key";
import { verifyGrant } from "@/lib/tokens/verify-grant";
import { record } from "../../journal/record";
import { currentMember } from "../../platform/actor";
import { biscuit } from "../../platform/biscuit";
import { type Db, inWorkspace } from "../../platform/database";
import { publish } from "../../platform/events";
import { attenuateAgain, termsOfGrant } from "../attenuate";
import { type DatasetRecord, holdOwnDataset, loadDataset, requireOwner } from "../dataset-record";
import { termsOfEnvelope } from "../envelopes";
import { isLive } from "../live-grants";

export const newKeySchema = z.object({
  datasetId: z.uuid(),
  rootPublicKey: z.string().regex(/^[0-9a-f]{64}$/),
  keyVersion: z.int32(),
  tokens: z.array(z.object({ id: z.uuid(), token: tokenSchema })),
}) satisfies z.ZodType<NewKey>;

/** For the current member as the next key's holder, so the owner's own grants are theirs. */
export async function planNewKey(db: Db, { id: datasetId, keyVersion }: DatasetRecord): Promise<KeyPlan> {
  const live = { where: { datasetId, ...isLive() }, orderBy: { createdAt: "asc" } } as const;
  const grants = await db.grant.findMany({ ...live, where: { ...live.where, parentId: null, envelopeId: null } });
  const envelopes = await db.envelope.findMany(live);
  const items = [
    ...grants.map((grant) => {
      const isOwn = grant.origin === "owner";
      const terms = termsOfGrant(isOwn ? { ...grant, holderId: currentMember().personId } : grant);
      return { id: grant.id, isOwn, terms };
    }),
    ...envelopes.map((envelope) => ({ id: envelope.id, isOwn: false, terms: termsOfEnvelope(envelope) })),
  ];
  return { keyVersion: keyVersion + 1, items };
}

export function requireSuccessor(dataset: DatasetRecord, successor: Successor, signature: string): void {
  if (isSignedKeyChange(dataset, successor, signature)) return;
  throw new CarrelError("invalid_token", `That change was not signed with the present root key of "${dataset.name}".`);
}

/** Locking a field or removing a member changes stored terms in place, so an honest token can be out of date. */
function verifyPlanned(
  { name }: DatasetRecord,
  signed: { terms: Terms; token: string },
  rootPublicKey: string,
): { revocationId: string } {
  try {
    return verifyGrant(biscuit(), signed, rootPublicKey);
  } catch (error) {
    if (!(error instanceof CarrelError) || error.code !== "invalid_token") throw error;
    throw new CarrelError(
      "invalid_token",
      `${error.message} Access to "${name}" may have changed since you saw it. Try again.`,
    );
  }
}

/**
 * Makes the current member the owner, under a new root key. Every grant and envelope keeps its id and its terms, and no
 * token of the old key verifies again. The caller holds the dataset.
 */
export async function changeRootKey(db: Db, dataset: DatasetRecord, { tokens, ...given }: NewKey): Promise<void> {
  const { keyVersion, items } = await planNewKey(db, dataset);
  const changed = new CarrelError("conflict", `Access to "${dataset.name}" has changed since you saw it. Try again.`);
  if (given.keyVersion !== keyVersion) throw changed;
  if (given.rootPublicKey === dataset.rootPublicKey) throw new CarrelError("invalid_input", "That is the present key.");
  const key = { rootPublicKey: given.rootPublicKey, keyVersion };
  const signedById = new Map(tokens.map(({ id, token }) => [id, token]));
  for (const { id, terms } of items) {
    const token = signedById.get(id);
    if (token === undefined) throw changed;
    const signed = { terms, token };
    const data = { token, ...verifyPlanned(dataset, signed, key.rootPublicKey) };
    if ("holderIds" in terms) await db.envelope.update({ where: { id }, data });
    else await db.grant.update({ where: { id }, data: { ...data, keyVersion, holderId: terms.holderId } });
    await attenuateAgain(db, key, "holderIds" in terms ? { envelopeId: id } : { parentId: id }, signed);
  }
  await db.dataset.update({ where: { id: dataset.id }, data: { ...key, ownerId: currentMember().personId } });
  await db.handover.deleteMany({ where: { datasetId: dataset.id } });
  record(db, { type: "dataset.key_changed", datasetId: dataset.id, ...key, signedAgainIds: items.map(({ id }) => id) });
  await publish(db, { topic: "datasets" });
}

export function planRotation(datasetId: string): Promise<KeyPlan> {
  return inWorkspace(async (db) => planNewKey(db, requireOwner(await loadDataset(db, datasetId))));
}

export function rotateRootKey(key: NewKey, signature: string): Promise<void> {
  return inWorkspace(async (db) => {
    const dataset = await holdOwnDataset(db, key.datasetId);
    requireSuccessor(dataset, { rootPublicKey: key.rootPublicKey }, signature);
    await changeRootKey(db, dataset, key);
  });
}
