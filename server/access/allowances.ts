import { z } from "zod";
import { withRemoved } from "@/lib/data/field-names";
import { describeProvider } from "@/lib/providers";
import { CarrelError } from "@/lib/errors";
import { dataSources, type Label } from "@/lib/labels/label";
import { record } from "../journal/record";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import type { Allowance, Model } from "../platform/generated/client";
import { holdOwnDataset, loadDataset, loadDatasets, requireOwner } from "./dataset-record";

export const destinationSchema = z.object({ id: z.uuid(), addressVersion: z.int32(), secretVersion: z.int32() });
/** A model as it stands at one moment. An admin's change to its address or its secret makes it another destination. */
export type Destination = z.infer<typeof destinationSchema>;

/** How much of a dataset may go to a destination. */
export type Reach = "none" | "unlocked" | "all";

export interface DestinationView extends Destination {
  name: string;
  provider: string;
}

export function viewDestination(model: Model): DestinationView {
  const { id, name, addressVersion, secretVersion } = model;
  return { id, name, addressVersion, secretVersion, provider: describeProvider(model) };
}

function reachUnder(allowance: Allowance | undefined, destination: Destination): Reach {
  if (allowance?.addressVersion !== destination.addressVersion) return "none";
  if ((allowance.secretVersion ?? destination.secretVersion) !== destination.secretVersion) return "none";
  return allowance.includesLocked ? "all" : "unlocked";
}

/** By dataset. Null stands for a reader inside the server, such as the built-in analyst, which needs no allowance. */
export async function reachOf(db: Db, destination: Destination | null): Promise<(datasetId: string) => Reach> {
  if (!destination) return () => "all";
  const allowances = await db.allowance.findMany({ where: { modelId: destination.id } });
  return (datasetId) =>
    reachUnder(
      allowances.find((allowance) => allowance.datasetId === datasetId),
      destination,
    );
}

/** Whether content with this label may be sent there now (P6). A room's text may go to the model that its reader chose. */
export async function destinationCovers(db: Db, destination: Destination | null, label: Label): Promise<boolean> {
  const sources = dataSources(label);
  if (!destination || sources.length === 0) return true;
  const reach = await reachOf(db, destination);
  const datasets = await loadDatasets(db, { id: { in: [...new Set(sources.map(({ datasetId }) => datasetId))] } });
  return sources.every(({ datasetId, fieldId }) => {
    const dataset = datasets.find(({ id }) => id === datasetId);
    const field = dataset && withRemoved(dataset).find(({ id }) => id === fieldId);
    return (
      reach(datasetId) === "all" || (reach(datasetId) === "unlocked" && (fieldId === null || field?.locked === false))
    );
  });
}

export interface AllowanceChoice {
  /** As the owner saw it when choosing. */
  model: Destination;
  includesLocked: boolean;
  /** Waives the rule that a new secret voids the choice. */
  survivesNewSecret: boolean;
}

/** The caller holds the dataset, as its owner. */
export async function storeAllowance(db: Db, datasetId: string, choice: AllowanceChoice): Promise<void> {
  const { model: seen, includesLocked, survivesNewSecret } = choice;
  const model = await db.model.findUnique({ where: { id: seen.id } });
  if (!model) throw new CarrelError("not_found", "That model does not exist.");
  if (model.addressVersion !== seen.addressVersion || model.secretVersion !== seen.secretVersion) {
    throw new CarrelError("conflict", `The model "${model.name}" has changed since you saw it. Look at it again.`);
  }
  const key = { datasetId, modelId: seen.id };
  const terms = {
    includesLocked,
    addressVersion: seen.addressVersion,
    secretVersion: survivesNewSecret ? null : seen.secretVersion,
  };
  await db.allowance.upsert({ where: { datasetId_modelId: key }, create: { ...key, ...terms }, update: terms });
  record(db, { type: "allowance.added", ...key, ...terms });
  await publish(db, { topic: "datasets" });
}

export function disallowModel(datasetId: string, modelId: string): Promise<void> {
  return inWorkspace(async (db) => {
    await holdOwnDataset(db, datasetId);
    const { count } = await db.allowance.deleteMany({ where: { datasetId, modelId } });
    if (count > 0) record(db, { type: "allowance.removed", datasetId, modelId });
    await publish(db, { topic: "datasets" });
  });
}

export interface AllowanceView {
  model: DestinationView;
  reach: Reach;
  /** It was allowed, and its address or its secret has changed since. */
  voided: boolean;
  survivesNewSecret: boolean;
}

/** Every model of the workspace, with what this dataset's owner chose for it. */
export function listAllowances(datasetId: string): Promise<AllowanceView[]> {
  return inWorkspace(async (db) => {
    requireOwner(await loadDataset(db, datasetId));
    const models = await db.model.findMany({
      include: { allowances: { where: { datasetId } } },
      orderBy: { name: "asc" },
    });
    return models.map((model) => {
      const [allowance] = model.allowances;
      const reach = reachUnder(allowance, model);
      const voided = allowance !== undefined && reach === "none";
      return { model: viewDestination(model), reach, voided, survivesNewSecret: allowance?.secretVersion === null };
    });
  });
}
