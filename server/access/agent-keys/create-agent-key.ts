import { findByName, listNames } from "@/lib/data/field-names";
import { type Scope, testedFields } from "@/lib/data/scope";
import { checkScope } from "@/lib/data/scope-text";
import { CarrelError } from "@/lib/errors";
import { slicesHold } from "@/lib/labels/label";
import { expiryAfter, expiryWithin } from "@/lib/tokens/grant-terms";
import { record } from "../../journal/record";
import { currentMember } from "../../platform/actor";
import { type Db, inWorkspace } from "../../platform/database";
import { publish } from "../../platform/events";
import { hashToken, newToken } from "../../platform/secrets";
import { holdOwnMembership } from "../../workspaces/people";
import { refuseLocked } from "../accept-grant";
import { fieldsWithIds, loadDataset } from "../dataset-record";
import { type LiveGrant, liveGrants } from "../live-grants";
import { cutToGrants, type KeySlice } from "./key-reach";

interface AskedSlice {
  datasetId: string;
  fieldIds: string[];
  scope: Scope;
}

export interface NewAgentKey {
  name: string;
  slices: AskedSlice[];
  ttlSeconds: number;
}

/** A live grant holds a locked field only if the owner made it directly, so lying inside the grants also keeps P4. */
async function checkSlice(db: Db, asked: AskedSlice, grants: LiveGrant[]): Promise<KeySlice & { datasetId: string }> {
  const { datasetId } = asked;
  const dataset = await loadDataset(db, datasetId);
  const scope = checkScope(asked.scope, dataset.fields);
  const fields = fieldsWithIds(dataset, [...asked.fieldIds, ...testedFields(scope)]);
  const lockedIds = fields.filter(({ locked }) => locked).map(({ id }) => id);
  const slice = { datasetId, scope, lockedIds, fieldIds: fields.map(({ id }) => id) };
  const parts = cutToGrants(slice, dataset, grants);
  const lacking = fields.filter(({ id }) => !slicesHold(parts, { kind: "data", datasetId, fieldId: id, scope }));
  if (lacking.length === 0) return slice;
  const held = grants.flatMap((grant) => (grant.datasetId === datasetId ? grant.fieldIds : []));
  const unheld = lacking.filter(({ id }) => !held.includes(id));
  refuseLocked(
    dataset,
    unheld.map(({ id }) => id),
    "given to a key",
  );
  const what = unheld.length > 0 ? listNames(unheld) : `${listNames(lacking)} on all of those rows`;
  throw new CarrelError(
    "access_denied",
    `Your grants on "${dataset.name}" do not hold ${what}, so a key of yours cannot.`,
  );
}

/** Commands and owners' choices of destination name a key, so no two in a workspace share a name. */
async function checkNameIsFree(db: Db, name: string): Promise<void> {
  const lock = `agent keys ${currentMember().workspaceId}`;
  await db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${lock}, 0))`;
  if (findByName(await db.agentKey.findMany({ select: { name: true } }), name))
    throw new CarrelError(
      "conflict",
      `There is an agent key named "${name}" already. Choose another name, or revoke it.`,
    );
}

/** The key is in the result, and nowhere else. One that a personal key makes expires with that key at the latest. */
export function createAgentKey(asked: NewAgentKey): Promise<{ id: string; key: string; expiresAt: string }> {
  const { name, ttlSeconds } = asked;
  const { personId, via } = currentMember();
  if (via.kind === "sample") throw new CarrelError("forbidden", "A part in the sample company cannot have keys.");
  const latest = via.kind === "api-key" ? via.expiresAt : undefined;
  const expiresAt = latest ? expiryWithin(ttlSeconds, latest) : expiryAfter(ttlSeconds);
  return inWorkspace(async (db) => {
    await holdOwnMembership(db);
    await checkNameIsFree(db, name);
    const grants = await liveGrants(db, { holderId: personId });
    const slices = [];
    for (const slice of asked.slices) slices.push(await checkSlice(db, slice, grants));
    const key = `carrel_agent_${newToken()}`;
    const { id } = await db.agentKey.create({ data: { personId, name, expiresAt, tokenHash: hashToken(key) } });
    await db.agentKeySlice.createMany({ data: slices.map((slice, position) => ({ ...slice, keyId: id, position })) });
    record(db, { type: "agent_key.created", agentKeyId: id, name, personId, expiresAt });
    // Admins read the journal, so it gets no scope.
    for (const { datasetId, fieldIds } of slices)
      record(db, { type: "agent_key.scoped", agentKeyId: id, name, datasetId, fieldIds });
    await publish(db, { topic: "keys" });
    return { id, key, expiresAt };
  });
}
