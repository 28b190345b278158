import { withRemoved } from "@/lib/data/field-names";
import { type Scope, scopeSchema } from "@/lib/data/scope";
import { labelSchema } from "@/lib/labels/label";
import { Labelled } from "@/lib/labels/labelled";
import { currentMember } from "../../platform/actor";
import { inWorkspace } from "../../platform/database";
import type { Prisma, RequestStatus } from "../../platform/generated/client";
import { type PersonView, withPerson } from "../../workspaces/people";
import { type DestinationView, viewDestination } from "../allowances";
import { clearanceFor } from "../clearance";
import { type DatasetRecord, loadDatasets } from "../dataset-record";
import { roomsOpenTo } from "../room-access";
import { openStatuses } from "./close-requests";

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
  decidedAt: string | null;
}

/** A person's own requests, and those that were sent to them as an owner. */
export function visibleRequests(personId: string): Prisma.AccessRequestWhereInput {
  return { OR: [{ askerId: personId }, { dataset: { ownerId: personId }, sentAt: { not: null } }] };
}

/** Every open request, and then the latest closed ones. Newest first. */
export function listRequests(): Promise<RequestView[]> {
  return inWorkspace(async (db) => {
    const { personId } = currentMember();
    const visible = visibleRequests(personId);
    const include = { asker: withPerson };
    const open = await db.accessRequest.findMany({
      where: { ...visible, status: { in: [...openStatuses] } },
      include,
      orderBy: { createdAt: "desc" },
    });
    const closed = await db.accessRequest.findMany({
      where: { ...visible, status: { notIn: [...openStatuses] }, id: { notIn: open.map(({ id }) => id) } },
      include,
      orderBy: { decidedAt: "desc" },
      take: CLOSED_SHOWN,
    });
    const requests = [...open, ...closed].map((row) => ({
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
    const blocks = await db.block.findMany({
      where: { id: { in: requests.flatMap(({ blockId }) => blockId ?? []) }, room: roomsOpenTo(personId) },
      select: { id: true, room: { select: { id: true, title: true } } },
    });

    return requests.flatMap((request) => {
      const found = datasets.find(({ id }) => id === request.datasetId);
      if (!found) return [];
      const { tableName, ...dataset } = found;
      const model = models.find(({ id }) => id === request.modelId);
      return {
        id: request.id,
        status: request.status,
        needsMe: request.status === "draft" || (request.status === "pending" && dataset.owner.id === personId),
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
        decidedAt: request.decidedAt?.toISOString() ?? null,
      };
    });
  });
}
