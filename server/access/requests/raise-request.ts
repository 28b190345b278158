import { type Scope, scopeSchema, testedFields } from "@/lib/data/scope";
import { checkScope } from "@/lib/data/scope-text";
import { CarrelError } from "@/lib/errors";
import { covers, type Label, labelSchema, slicesHold } from "@/lib/labels/label";
import { DEFAULT_GRANT_SECONDS } from "@/lib/tokens/grant-terms";
import { record, unlessInRun } from "../../journal/record";
import { currentMember } from "../../platform/actor";
import { type Db, inWorkspace } from "../../platform/database";
import { publish } from "../../platform/events";
import { areMembers, requireMember } from "../../workspaces/people";
import { refuseLocked } from "../accept-grant";
import { clearanceFor } from "../clearance";
import { type DatasetRecord, fieldsWithIds, holdDataset } from "../dataset-record";
import { longestFromEnvelope } from "../grant-from-envelope";
import { liveGrants } from "../live-grants";
import { newExpiry, scheduleExpiry, stillPending } from "./request-life";
import { submitRequest } from "./submit-request";

export interface NewRequest {
  /** Null when only the model is missing. */
  grant: { fieldIds: string[]; scope: Scope } | null;
  modelId: string | null;
  /** When the asker states none: the default, or less if an envelope gives no more. */
  ttlSeconds?: number;
  reason: string;
  scopeLabel: Label;
  reasonLabel: Label;
  blockId: string | null;
}

/** Those of the fields that the current member does not hold over the scope. */
export async function missingFields(
  db: Db,
  dataset: DatasetRecord,
  fieldIds: string[],
  scope: Scope,
): Promise<string[]> {
  const held = await liveGrants(db, { holderId: currentMember().personId, datasetId: dataset.id });
  return fieldsWithIds(dataset, [...fieldIds, ...testedFields(scope)])
    .map(({ id }) => id)
    .filter((fieldId) => !slicesHold(held, { kind: "data", datasetId: dataset.id, fieldId, scope }));
}

/** The fields that a grant over the scope must hold, in the dataset's order. Refuses when one is locked (P4). */
export function requestableFields(dataset: DatasetRecord, fieldIds: string[], scope: Scope): string[] {
  const named = fieldsWithIds(dataset, [...fieldIds, ...testedFields(scope)]).map(({ id }) => id);
  refuseLocked(dataset, named);
  return named;
}

/**
 * Every request is made here, by the current member. One whose words the owner may not read starts as a draft, for its
 * asker to state. The caller holds the dataset. Returns the request's id.
 */
export async function raiseRequest(db: Db, dataset: DatasetRecord, request: NewRequest): Promise<string> {
  const { personId: askerId, runId } = currentMember();
  const { grant, modelId, reason, scopeLabel, reasonLabel, blockId } = request;
  // They may have been removed while they waited for the dataset, and nobody could approve that request.
  await requireMember(db, askerId);
  if (!(await areMembers(db, [dataset.owner.id]))) {
    throw new CarrelError(
      "forbidden",
      `${dataset.owner.name}, who owns "${dataset.name}", has left, so nobody can decide.`,
    );
  }
  const scope = scopeSchema.parse(grant?.scope ?? []);
  const fieldIds = requestableFields(dataset, grant?.fieldIds ?? [], scope);
  const atOnceSeconds =
    grant && modelId === null ? await longestFromEnvelope(db, dataset.id, { askerId, fieldIds, scope }) : 0;
  const ttlSeconds = request.ttlSeconds ?? Math.min(DEFAULT_GRANT_SECONDS, atOnceSeconds || Infinity);
  const isAtOnce = ttlSeconds <= atOnceSeconds;
  const asked = { datasetId: dataset.id, askerId, needsGrant: grant !== null, modelId, ttlSeconds };

  // A run can wait on any request that is the same. A block shows only those that were made from it.
  const twins = await db.accessRequest.findMany({
    where: {
      ...asked,
      ...(!runId && { blockId }),
      ...stillPending(),
      fieldIds: { equals: fieldIds },
      scope: { equals: scope },
    },
  });
  // A request from a sealed block hides its scope from its asker, who must not find it out by trying for a twin.
  const labels = [scopeLabel, ...twins.map((twin) => labelSchema.parse(twin.scopeLabel))];
  const asker = await clearanceFor(db, askerId, labels);
  const known = twins.find((twin) => covers(asker, [...scopeLabel, ...labelSchema.parse(twin.scopeLabel)]));
  if (known && !isAtOnce) {
    const twin = await db.accessRequest.update({ where: { id: known.id }, data: { expiresAt: newExpiry() } });
    await scheduleExpiry(db, twin);
    await publish(db, { topic: "requests", personIds: [askerId, dataset.owner.id] });
    return twin.id;
  }

  // An envelope needs no reason. Its grant would show the owner the scope, but all rows is a scope with no values.
  const words = isAtOnce && scope.length === 0 ? [] : [...scopeLabel, ...reasonLabel];
  const status = covers(await clearanceFor(db, dataset.owner.id, [words]), words) ? "pending" : "draft";
  const raised = await db.accessRequest.create({
    data: {
      ...asked,
      status,
      sentAt: status === "pending" ? new Date() : null,
      expiresAt: newExpiry(),
      fieldIds,
      scope,
      reason,
      scopeLabel,
      reasonLabel,
      blockId,
    },
  });
  record(db, {
    type: "request.raised",
    requestId: raised.id,
    datasetId: dataset.id,
    modelId,
    status,
    ...unlessInRun({ fieldIds, ttlSeconds }),
  });
  await scheduleExpiry(db, raised);
  if (status === "pending") await submitRequest(db, dataset, raised);
  else await publish(db, { topic: "requests", personIds: [askerId] });
  return raised.id;
}

export interface StatedRequest {
  scope: Scope;
  reason: string;
  ttlSeconds?: number;
}

/** A request that a person makes in their own words, from a dataset's page or an answer's notice. */
export function requestAccess(datasetId: string, fieldIds: string[], stated: StatedRequest): Promise<{ id: string }> {
  return inWorkspace(async (db) => {
    const dataset = await holdDataset(db, datasetId);
    const scope = checkScope(stated.scope, dataset.fields);
    const missing = await missingFields(db, dataset, fieldIds, scope);
    if (missing.length === 0) throw new CarrelError("conflict", "You can read all of that already.");
    const request = { ...stated, modelId: null, blockId: null, scopeLabel: [], reasonLabel: [] };
    return { id: await raiseRequest(db, dataset, { ...request, grant: { fieldIds: missing, scope } }) };
  });
}
