import { withRemoved } from "@/lib/data/field-names";
import { type Scope, scopeSchema } from "@/lib/data/scope";
import { CarrelError } from "@/lib/errors";
import { currentMember } from "../../platform/actor";
import { workspaceOfAgentKey } from "../../platform/before-workspace";
import { type Db, inWorkspace } from "../../platform/database";
import type { Prisma } from "../../platform/generated/client";
import { hashToken } from "../../platform/secrets";
import { isUseWorthNoting, type KeyView, viewKey } from "../../workspaces/api-keys";
import { asHostIn } from "../../workspaces/each-workspace";
import { present, withPerson } from "../../workspaces/people";
import { refuseIfSuspended } from "../../workspaces/suspension";
import { type DatasetRecord, loadDatasets } from "../dataset-record";
import { liveGrants } from "../live-grants";
import { cutToGrants } from "./key-reach";

/** All that an admin is shown of a slice. Its scope holds values, which may be cells (P2). */
export interface SliceOutline {
  dataset: string;
  fields: string[];
  rowsLimited: boolean;
}

export interface Reached {
  dataset: string;
  fields: string[];
  /** Its conditions name each field by its name. */
  scope: Scope;
  until: string;
}

export interface AgentKeyView extends KeyView {
  slices: SliceOutline[];
}

const include = { member: withPerson, slices: { orderBy: { position: "asc" } } } as const;
type StoredKey = Prisma.AgentKeyGetPayload<{ include: typeof include }>;

function nameIn(dataset: DatasetRecord, fieldId: string): string {
  return withRemoved(dataset).find(({ id }) => id === fieldId)?.name ?? fieldId;
}

function outline(key: StoredKey, datasets: DatasetRecord[]): AgentKeyView {
  const slices = key.slices.flatMap(({ datasetId, fieldIds, scope }) => {
    const dataset = datasets.find(({ id }) => id === datasetId);
    if (!dataset) return [];
    const rowsLimited = scopeSchema.parse(scope).length > 0;
    return { dataset: dataset.name, fields: fieldIds.map((id) => nameIn(dataset, id)), rowsLimited };
  });
  return { ...viewKey(key), slices };
}

/** Gives what any one of that person's keys reaches now. */
async function reachFor(db: Db, personId: string, datasets: DatasetRecord[]): Promise<(key: StoredKey) => Reached[]> {
  const grants = await liveGrants(db, { holderId: personId });
  return ({ slices, expiresAt }) =>
    slices.flatMap((slice) => {
      const dataset = datasets.find(({ id }) => id === slice.datasetId);
      if (!dataset || expiresAt <= new Date()) return [];
      const parts = cutToGrants({ ...slice, scope: scopeSchema.parse(slice.scope) }, dataset, grants);
      return parts.map(({ fieldIds, scope, grant }) => ({
        dataset: dataset.name,
        fields: fieldIds.map((id) => nameIn(dataset, id)),
        scope: scope.map((condition) => ({ ...condition, field: nameIn(dataset, condition.field) })),
        until: (grant.expiresAt < expiresAt ? grant.expiresAt : expiresAt).toISOString(),
      }));
    });
}

/** Everyone's, for a caller who has checked that its reader is an admin. */
export async function outlineAgentKeys(db: Db, datasets: DatasetRecord[]): Promise<AgentKeyView[]> {
  const keys = await db.agentKey.findMany({ include, orderBy: { createdAt: "desc" } });
  return keys.map((key) => outline(key, datasets));
}

export function listAgentKeys(): Promise<(AgentKeyView & { reaches: Reached[] })[]> {
  const { personId } = currentMember();
  return inWorkspace(async (db) => {
    const keys = await db.agentKey.findMany({ where: { personId }, include, orderBy: { createdAt: "desc" } });
    const datasets = await loadDatasets(db, { keySlices: { some: { key: { personId } } } });
    const reach = await reachFor(db, personId, datasets);
    return keys.map((key) => ({ ...outline(key, datasets), reaches: reach(key) }));
  });
}

export interface BearerView {
  name: string;
  person: { name: string; email: string };
  expiresAt: string;
  reaches: Reached[];
}

function unusable(): CarrelError {
  return new CarrelError(
    "unauthenticated",
    "Send an agent key that has not expired or been revoked, as a bearer token.",
  );
}

/** For whoever holds the key. Notes the use. */
export async function describeAgentKey(token: string): Promise<BearerView> {
  const tokenHash = hashToken(token);
  const workspaceId = await workspaceOfAgentKey(tokenHash);
  if (!workspaceId) throw unusable();
  return asHostIn(workspaceId, async (db) => {
    const key = await db.agentKey.findFirst({
      where: { tokenHash, member: present, expiresAt: { gt: new Date() } },
      include,
    });
    if (!key) throw unusable();
    await refuseIfSuspended(db);
    if (isUseWorthNoting(key.lastUsedAt))
      await db.agentKey.updateMany({ where: { id: key.id }, data: { lastUsedAt: new Date() } });
    const reach = await reachFor(db, key.personId, await loadDatasets(db, { keySlices: { some: { keyId: key.id } } }));
    const { name, email } = key.member.person;
    return { name: key.name, person: { name, email }, expiresAt: key.expiresAt.toISOString(), reaches: reach(key) };
  });
}
