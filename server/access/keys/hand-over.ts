import { CarrelError } from "@/lib/errors";
import type { KeyPlan, NewKey } from "@/lib/tokens/sign-new-key";
import { record } from "../../journal/record";
import { currentMember } from "../../platform/actor";
import { type Db, inWorkspace } from "../../platform/database";
import { publish } from "../../platform/events";
import { type PersonView, requireMember, withPerson } from "../../workspaces/people";
import { type DatasetRecord, holdDataset, holdOwnDataset, loadDataset } from "../dataset-record";
import { closeNeedlessRequests } from "../requests/close-needless";
import { changeRootKey, planNewKey, requireSuccessor } from "./change-root-key";

export interface HandoverView {
  datasetId: string;
  dataset: string;
  from: PersonView;
  toId: string;
  /** It waits for this reader to accept or decline it. */
  needsMe: boolean;
  createdAt: string;
}

/** Nothing changes until the other person accepts, since only their device can make the next root key (P2). */
export function offerDataset(datasetId: string, toId: string, signature: string): Promise<void> {
  return inWorkspace(async (db) => {
    const dataset = await holdOwnDataset(db, datasetId);
    if (toId === dataset.owner.id) throw new CarrelError("invalid_input", `You own "${dataset.name}" already.`);
    await requireMember(db, toId);
    requireSuccessor(dataset, { ownerId: toId }, signature);
    await db.handover.deleteMany({ where: { datasetId } });
    await db.handover.create({ data: { datasetId, toId } });
    record(db, { type: "handover.offered", datasetId, toId });
    await publish(db, { topic: "datasets" });
  });
}

/** Those that the current member has made, and those made to them. */
export function listHandovers(): Promise<HandoverView[]> {
  return inWorkspace(async (db) => {
    const { personId } = currentMember();
    const offers = await db.handover.findMany({
      where: { OR: [{ toId: personId }, { dataset: { ownerId: personId } }] },
      include: { dataset: { select: { name: true, owner: withPerson } } },
      orderBy: { createdAt: "asc" },
    });
    return offers.map(({ datasetId, dataset: { name, owner }, toId, createdAt }) => {
      const needsMe = toId === personId;
      return { datasetId, dataset: name, from: owner.person, toId, needsMe, createdAt: createdAt.toISOString() };
    });
  });
}

async function requireOffer(db: Db, dataset: DatasetRecord): Promise<DatasetRecord> {
  if (await db.handover.count({ where: { datasetId: dataset.id, toId: currentMember().personId } })) return dataset;
  throw new CarrelError(
    "forbidden",
    `${dataset.owner.name} has not offered you "${dataset.name}", or has taken that back.`,
  );
}

export function planHandover(datasetId: string): Promise<KeyPlan> {
  return inWorkspace(async (db) => planNewKey(db, await requireOffer(db, await loadDataset(db, datasetId))));
}

/** The earlier owner's own grant becomes the new owner's, so they read nothing more unless they are granted it. */
export function acceptHandover(key: NewKey): Promise<void> {
  return inWorkspace(async (db) => {
    const { personId } = currentMember();
    const dataset = await requireOffer(db, await holdDataset(db, key.datasetId));
    record(db, { type: "dataset.handed_over", datasetId: dataset.id, fromId: dataset.owner.id, toId: personId });
    await changeRootKey(db, dataset, key);
    await closeNeedlessRequests(db, await loadDataset(db, dataset.id));
  });
}

/** By the owner, or by the person to whom it was made. */
export function cancelHandover(datasetId: string): Promise<void> {
  return inWorkspace(async (db) => {
    const dataset = await holdDataset(db, datasetId);
    if (dataset.owner.id !== currentMember().personId) await requireOffer(db, dataset);
    const { count } = await db.handover.deleteMany({ where: { datasetId } });
    if (count === 0) throw new CarrelError("not_found", `"${dataset.name}" is not offered to anyone.`);
    record(db, { type: "handover.cancelled", datasetId });
    await publish(db, { topic: "datasets" });
  });
}
