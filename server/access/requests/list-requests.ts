import { withRemoved } from "@/lib/data/field-names";
import { type Scope, scopeSchema } from "@/lib/data/scope";
import { CarrelError } from "@/lib/errors";
import { labelSchema } from "@/lib/labels/label";
import { Labelled } from "@/lib/labels/labelled";
import { currentMember } from "../../platform/actor";
import { type Db, inWorkspace } from "../../platform/database";
import type { Prisma, RequestStatus } from "../../platform/generated/client";
import { type PersonView, withPerson } from "../../workspaces/people";
import { type DestinationView, viewDestination } from "../allowances";
import { clearanceFor } from "../clearance";
import { type DatasetRecord, loadDatasets } from "../dataset-record";
import { roomsOpenTo } from "../room-access";
import { isOpen, openStatuses, statusNow, stillPending } from "./request-life";

const CLOSED_SHOWN = 100;

export interface RequestView {
  id: string;
  status: RequestStatus;
  /** It waits for this reader: to decide it as its owner, or to state it as the asker of a draft. */
  needsMe: boolean;
  asker: PersonView;
  dataset: Omit<DatasetRecord, "tableName">;
  /** False when only the model is asked for. */
  needsGrant: boolean;
  /** Empty for a grant that only counts rows. */
  fields: { id: string; name: string }[];
  ttlSeconds: number;
  /** Each is null when it was derived from something that this reader may not see. */
  scope: Scope | null;
  reason: string | null;
  /** The model that the dataset would be allowed for. */
  model: DestinationView | null;
  /** Where it was raised, if this reader can open that room. */
  room: { id: string; title: string } | null;
  note: string | null;
  createdAt: string;
  /** When it ends, if it is still open then. */
  expiresAt: string;
  decidedAt: string | null;
}

export interface RequestCard extends RequestView {
  /** For the owner alone: the same asker's pending requests that lie inside this one. */
  joined: RequestView[];
}

const include = { asker: withPerson };
type Row = Prisma.AccessRequestGetPayload<{ include: typeof include }>;

/** A person's own requests, and those that were sent to them as an owner. */
export function visibleRequests(personId: string): Prisma.AccessRequestWhereInput {
  return { OR: [{ askerId: personId }, { dataset: { ownerId: personId }, sentAt: { not: null } }] };
}

async function viewRequests(db: Db, rows: Row[]): Promise<RequestView[]> {
  const { personId } = currentMember();
  const requests = rows.map((row) => ({
    ...row,
    scope: new Labelled(scopeSchema.parse(row.scope), labelSchema.parse(row.scopeLabel)),
    reason: new Labelled(row.reason, labelSchema.parse(row.reasonLabel)),
  }));
  const reader = await clearanceFor(
    db,
    personId,
    requests.flatMap(({ scope, reason }) => [scope.label, reason.label]),
  );
  const datasets = await loadDatasets(db, { id: { in: requests.map(({ datasetId }) => datasetId) } });
  const models = await db.model.findMany({ where: { id: { in: requests.flatMap(({ modelId }) => modelId ?? []) } } });
  const inOpenRooms = {
    where: { id: { in: requests.flatMap(({ blockId }) => blockId ?? []) }, room: roomsOpenTo(personId) },
    select: { id: true, room: { select: { id: true, title: true } } },
  } as const;
  const blocks = [...(await db.block.findMany(inOpenRooms)), ...(await db.liveBlock.findMany(inOpenRooms))];

  return requests.flatMap((request) => {
    const found = datasets.find(({ id }) => id === request.datasetId);
    if (!found) return [];
    const { tableName, ...dataset } = found;
    const model = models.find(({ id }) => id === request.modelId);
    const status = statusNow(request);
    return {
      id: request.id,
      status,
      needsMe: status === "draft" || (status === "pending" && dataset.owner.id === personId),
      asker: request.asker.person,
      dataset,
      needsGrant: request.needsGrant,
      fields: withRemoved(found)
        .filter(({ id }) => request.fieldIds.includes(id))
        .map(({ id, name }) => ({ id, name })),
      ttlSeconds: request.ttlSeconds,
      scope: request.scope.openFor(reader) ?? null,
      reason: request.reason.openFor(reader) ?? null,
      model: model ? viewDestination(model) : null,
      room: blocks.find(({ id }) => id === request.blockId)?.room ?? null,
      note: request.note,
      createdAt: request.createdAt.toISOString(),
      expiresAt: request.expiresAt.toISOString(),
      decidedAt: isOpen(status) ? null : (request.decidedAt ?? request.expiresAt).toISOString(),
    };
  });
}

async function viewCards(db: Db, rows: Row[]): Promise<RequestCard[]> {
  const ids = rows.map(({ id }) => id);
  const joined = await db.accessRequest.findMany({
    where: { ...stillPending(), joinedId: { in: ids }, dataset: { ownerId: currentMember().personId } },
    include,
    orderBy: { createdAt: "asc" },
  });
  const views = await viewRequests(db, [...rows, ...joined]);
  const joinedTo = new Map(joined.map(({ id, joinedId }) => [id, joinedId]));
  return views
    .filter(({ id }) => !joinedTo.has(id))
    .map((view) => ({ ...view, joined: views.filter(({ id }) => joinedTo.get(id) === view.id) }));
}

/** Every open request, and then the latest closed ones. Newest first. An owner finds a joined one on the card that it joined. */
export function listRequests(): Promise<RequestCard[]> {
  return inWorkspace(async (db) => {
    const { personId } = currentMember();
    const listed = { ...visibleRequests(personId), NOT: { joinedId: { not: null }, dataset: { ownerId: personId } } };
    const open = await db.accessRequest.findMany({
      where: { ...listed, status: { in: [...openStatuses] } },
      include,
      orderBy: { createdAt: "desc" },
    });
    const closed = await db.accessRequest.findMany({
      where: { ...listed, status: { notIn: [...openStatuses] }, id: { notIn: open.map(({ id }) => id) } },
      include,
      orderBy: { decidedAt: "desc" },
      take: CLOSED_SHOWN,
    });
    return viewCards(db, [...open, ...closed]);
  });
}

/** Those of the current member's own requests that match. */
export async function viewOwnRequests(db: Db, where: Prisma.AccessRequestWhereInput): Promise<RequestView[]> {
  const own = { ...where, askerId: currentMember().personId };
  return viewRequests(db, await db.accessRequest.findMany({ where: own, include, orderBy: { createdAt: "asc" } }));
}

export function readRequest(id: string): Promise<RequestCard> {
  return inWorkspace(async (db) => {
    const where = { id, ...visibleRequests(currentMember().personId) };
    const [card] = await viewCards(db, await db.accessRequest.findMany({ where, include }));
    if (!card) throw new CarrelError("not_found", "That request does not exist, or it is not yours to see.");
    return card;
  });
}
