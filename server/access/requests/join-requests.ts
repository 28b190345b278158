import { scopeSchema } from "@/lib/data/scope";
import { covers, type Label, labelSchema } from "@/lib/labels/label";
import type { Db } from "../../platform/database";
import { publish } from "../../platform/events";
import type { AccessRequest } from "../../platform/generated/client";
import { clearanceFor } from "../clearance";
import type { DatasetRecord } from "../dataset-record";
import { liveGrants } from "../live-grants";
import { stillPending } from "./request-life";
import { mailOwner } from "./request-mail";
import { holdAllAsked, slicesAsked } from "./request-slice";

/**
 * Puts a request before its owner, if it is still pending: on the card of an earlier one of its asker's that it lies
 * inside, or else on its own. Joining shows that one scope holds another, and an asker could find a hidden scope by
 * trying. So a joined request keeps its own id and life, and neither the asker nor the journal is told.
 */
export async function placeRequest(db: Db, dataset: DatasetRecord, requestId: string): Promise<void> {
  const request = await db.accessRequest.findFirst({ where: { id: requestId, ...stillPending() } });
  if (!request) return;
  const { datasetId, askerId, modelId, ttlSeconds } = request;
  const cards = await db.accessRequest.findMany({
    where: {
      ...stillPending(),
      id: { not: requestId },
      datasetId,
      askerId,
      joinedId: null,
      ttlSeconds: { gte: ttlSeconds },
      ...(modelId !== null && { modelId }),
    },
    orderBy: { createdAt: "asc" },
  });
  const held = await liveGrants(db, { holderId: askerId, datasetId });
  const wider = cards.find((card) => holdAllAsked([...held, ...slicesAsked(card)], request));
  await db.accessRequest.update({ where: { id: requestId }, data: { joinedId: wider?.id ?? null } });
  await publish(db, { topic: "requests", personIds: [dataset.owner.id] });
  if (!wider) await mailOwner(db, request);
}

/** Requests that had joined the closed ones, and are still undecided, go before the owner again. */
export async function releaseJoined(db: Db, dataset: DatasetRecord, closed: AccessRequest[]): Promise<void> {
  const left = await db.accessRequest.findMany({
    where: { ...stillPending(), datasetId: dataset.id, joinedId: { in: closed.map(({ id }) => id) } },
    orderBy: { createdAt: "asc" },
  });
  for (const { id } of left) await placeRequest(db, dataset, id);
}

/** The joined requests that a denial of this one can take along without telling the asker a value of a hidden scope. */
export async function deniedAlong(db: Db, request: AccessRequest): Promise<string[]> {
  const joined = await db.accessRequest.findMany({ where: { datasetId: request.datasetId, joinedId: request.id } });
  if (scopeSchema.parse(request.scope).length === 0) return joined.map(({ id }) => id);
  const labelOf = ({ scopeLabel }: AccessRequest): Label => labelSchema.parse(scopeLabel);
  const asker = await clearanceFor(db, request.askerId, [request, ...joined].map(labelOf));
  return joined.filter((each) => covers(asker, [request, each].flatMap(labelOf))).map(({ id }) => id);
}
