import { scopeSchema, scopeWithin, testedFields } from "@/lib/data/scope";
import { checkScope } from "@/lib/data/scope-text";
import { CarrelError } from "@/lib/errors";
import { covers, labelSchema } from "@/lib/labels/label";
import type { GrantTerms, SignedGrant } from "@/lib/tokens/grant-terms";
import { record } from "../../journal/record";
import { currentMember } from "../../platform/actor";
import { type Db, inWorkspace } from "../../platform/database";
import type { AccessRequest } from "../../platform/generated/client";
import { acceptGrant } from "../accept-grant";
import { type Destination, reachOf, storeAllowance } from "../allowances";
import { clearanceFor } from "../clearance";
import { type DatasetRecord, holdDataset, requireOwner } from "../dataset-record";
import { closeNeedlessRequests } from "./close-needless";
import { closeRequests } from "./close-requests";
import { deniedAlong, releaseJoined } from "./join-requests";
import { visibleRequests } from "./list-requests";
import { requestableFields, type StatedRequest } from "./raise-request";
import { isOpen, newExpiry, scheduleExpiry, statusNow } from "./request-life";
import { submitRequest } from "./submit-request";

/** The owner's device sets the expiry by its own clock. */
const CLOCK_SLACK_MS = 10 * 60_000;

async function holdOpenRequest(db: Db, id: string): Promise<{ request: AccessRequest; dataset: DatasetRecord }> {
  const found = await db.accessRequest.findFirst({ where: { id, ...visibleRequests(currentMember().personId) } });
  if (!found) throw new CarrelError("not_found", "That request does not exist, or it is not yours to see.");
  const dataset = await holdDataset(db, found.datasetId);
  const request = await db.accessRequest.findUniqueOrThrow({ where: { id } });
  const status = statusNow(request);
  if (status === "expired") throw new CarrelError("conflict", "That request has expired. Its asker can ask again.");
  if (!isOpen(status)) throw new CarrelError("conflict", `That request was already ${status}.`);
  return { request, dataset };
}

/** A joined request that the owner decides by its own id belongs among their past decisions. */
async function holdForDecision(db: Db, id: string): Promise<{ request: AccessRequest; dataset: DatasetRecord }> {
  const { request, dataset } = await holdOpenRequest(db, id);
  requireOwner(dataset);
  if (request.joinedId !== null) await db.accessRequest.update({ where: { id }, data: { joinedId: null } });
  return { request, dataset };
}

function requireAsker(request: AccessRequest): void {
  if (request.askerId !== currentMember().personId)
    throw new CarrelError("forbidden", "Only its asker can do that to a request.");
}

async function checkWithinRequest(db: Db, terms: GrantTerms, request: AccessRequest): Promise<void> {
  // An owner who may not read the scope is shown all rows, and must not learn it from a refusal.
  const scopeLabel = labelSchema.parse(request.scopeLabel);
  const shown = covers(await clearanceFor(db, currentMember().personId, [scopeLabel]), scopeLabel);
  const named = [...request.fieldIds, ...testedFields(terms.scope)];
  const refuse = (how: string): never => {
    throw new CarrelError("invalid_input", `An approval can narrow a request, but this grant ${how}.`);
  };
  if (terms.holderId !== request.askerId) refuse("is for someone else");
  if (!terms.fieldIds.every((id) => named.includes(id))) refuse("holds a field that was not asked for");
  if (shown && !scopeWithin(terms.scope, scopeSchema.parse(request.scope)))
    refuse("holds rows that were not asked for");
  if (Date.parse(terms.expiresAt) > Date.now() + request.ttlSeconds * 1000 + CLOCK_SLACK_MS) refuse("lasts longer");
}

/** Approves with the grant, the model's allowance, or both. No approval reaches a locked field (P4). */
export function approveRequest(
  requestId: string,
  { grant, model }: { grant?: SignedGrant; model?: Destination },
): Promise<void> {
  return inWorkspace(async (db) => {
    const { request, dataset } = await holdForDecision(db, requestId);
    if (request.needsGrant ? !grant : !model)
      throw new CarrelError("invalid_input", "That approval gives nothing that was asked for.");
    if (grant) {
      await checkWithinRequest(db, grant.terms, request);
      await acceptGrant(db, dataset, grant, "request", { requestId });
    }
    if (model) {
      if (model.id !== request.modelId) throw new CarrelError("invalid_input", "The request does not name that model.");
      if ((await reachOf(db, model))(dataset.id) === "none") {
        await storeAllowance(db, dataset.id, { model, includesLocked: false, survivesNewSecret: false });
      }
    }
    await closeRequests(db, dataset, { id: requestId }, "approved");
    await closeNeedlessRequests(db, dataset);
    await releaseJoined(db, dataset, [request]);
  });
}

export function denyRequest(requestId: string, note: string | undefined): Promise<void> {
  return inWorkspace(async (db) => {
    const { request, dataset } = await holdForDecision(db, requestId);
    await closeRequests(db, dataset, { id: { in: [requestId, ...(await deniedAlong(db, request))] } }, "denied", note);
  });
}

export function withdrawRequest(requestId: string): Promise<void> {
  return inWorkspace(async (db) => {
    const { request, dataset } = await holdOpenRequest(db, requestId);
    requireAsker(request);
    await closeRequests(db, dataset, { id: requestId }, "withdrawn");
  });
}

/** The asker states a draft's scope and reason. They replace the run's words, and as a person's own they carry no label. */
export function sendRequest(requestId: string, { reason, ttlSeconds, ...stated }: StatedRequest): Promise<void> {
  return inWorkspace(async (db) => {
    const { request, dataset } = await holdOpenRequest(db, requestId);
    requireAsker(request);
    if (request.status !== "draft") throw new CarrelError("conflict", "That request was already sent.");
    const scope = request.needsGrant ? checkScope(stated.scope, dataset.fields) : [];
    const fieldIds = requestableFields(dataset, request.fieldIds, scope);
    const sent = await db.accessRequest.update({
      where: { id: requestId },
      data: {
        status: "pending",
        fieldIds,
        scope,
        reason,
        ttlSeconds,
        scopeLabel: [],
        reasonLabel: [],
        sentAt: new Date(),
        expiresAt: newExpiry(),
      },
    });
    record(db, { type: "request.sent", requestId, datasetId: dataset.id });
    await scheduleExpiry(db, sent);
    await submitRequest(db, dataset, sent);
  });
}
