import { record } from "../journal/record";
import type { Db } from "../platform/database";
import { dropInvitesBy } from "../workspaces/invites";
import { loadDatasets } from "./dataset-record";
import { closeRequests } from "./requests/close-requests";
import { revokeEnvelopes, revokeGrants } from "./revocation";

/** Should they be invited again, they are a newcomer, with nothing but what they own. */
async function endGrants(db: Db, personId: string): Promise<void> {
  await revokeGrants(db, { holderId: personId, origin: { not: "owner" } }, "member_removed");
  await db.grant.updateMany({ where: { holderId: personId }, data: { forEveryone: false } });
  // With no owner to watch over them, envelopes must not go on approving.
  const ending = [{ holderIds: { equals: [personId] } }, { dataset: { ownerId: personId } }];
  await revokeEnvelopes(db, { OR: ending }, "member_removed");
  await db.$executeRaw`
    UPDATE "Envelope" SET "holderIds" = array_remove("holderIds", ${personId})
    WHERE ${personId} = ANY("holderIds") AND "revokedAt" IS NULL`;
  await db.$executeRaw`
    UPDATE "Grant" SET "passToIds" = array_remove("passToIds", ${personId}) WHERE ${personId} = ANY("passToIds")`;
  const open = await loadDatasets(db, { OR: [{ ownerId: personId }, { requests: { some: { askerId: personId } } }] });
  for (const dataset of open) {
    await closeRequests(db, dataset, { askerId: personId }, "withdrawn");
    if (dataset.owner.id === personId)
      await closeRequests(db, dataset, {}, "denied", "Its owner has left the workspace.");
  }
}

/** Each gets the entry that ending it by hand would, so that no key, share or invite looks live in the journal. */
async function dropHoldings(db: Db, personId: string): Promise<void> {
  const cause = "member_removed";
  const offers = await db.$queryRaw<
    { datasetId: string }[]
  >`DELETE FROM "Handover" WHERE "toId" = ${personId} RETURNING "datasetId"`;
  for (const { datasetId } of offers) record(db, { type: "handover.cancelled", datasetId, cause });
  const shares = await db.$queryRaw<
    { roomId: string }[]
  >`DELETE FROM "RoomShare" WHERE "personId" = ${personId} RETURNING "roomId"`;
  for (const { roomId } of shares) record(db, { type: "room.shared", roomId, personId, role: null, cause });
  const keys = await db.$queryRaw<{ id: string }[]>`DELETE FROM "ApiKey" WHERE "personId" = ${personId} RETURNING id`;
  for (const { id } of keys) record(db, { type: "api_key.revoked", apiKeyId: id, personId, cause });
  const agentKeys = await db.$queryRaw<{ id: string; name: string }[]>`
    DELETE FROM "AgentKey" WHERE "personId" = ${personId} RETURNING id, name`;
  for (const { id, name } of agentKeys)
    record(db, { type: "agent_key.revoked", agentKeyId: id, name, personId, cause });
  await dropInvitesBy(db, personId, cause);
}

/** The caller holds every dataset. What the person owns stays theirs: no admin inherits it (P2). */
export async function endAccess(db: Db, personId: string): Promise<void> {
  await endGrants(db, personId);
  await dropHoldings(db, personId);
}
