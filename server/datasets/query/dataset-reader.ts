import { type Destination, type Reach, reachOf } from "../../access/allowances";
import { type DatasetRecord, loadDataset, loadDatasetNamed } from "../../access/dataset-record";
import { type LiveGrant, liveGrants } from "../../access/live-grants";
import { verifyPart, withinReach } from "../../access/usable-grants";
import { record, unlessInRun } from "../../journal/record";
import { currentMember } from "../../platform/actor";
import type { Db } from "../../platform/database";
import type { SourcePlan } from "./plan-query";

/** A dataset, and the authority that the current actor has over it for one destination. */
export interface DatasetReader {
  dataset: DatasetRecord;
  reach: Reach;
  grants: LiveGrant[];
}

async function open(
  db: Db,
  load: () => Promise<DatasetRecord>,
  destination: Destination | null,
): Promise<DatasetReader> {
  const { personId } = currentMember();
  const dataset = await load();
  const reach = (await reachOf(db, destination))(dataset.id);
  const grants = withinReach(await liveGrants(db, { holderId: personId, datasetId: dataset.id }), dataset, reach);
  // Grants come by a later statement. After a rotation between the two, the key would not be that of their tokens.
  if (grants.some(({ keyVersion }) => keyVersion > dataset.keyVersion)) return open(db, load, destination);
  return { dataset, reach, grants };
}

export function openDataset(db: Db, name: string, destination: Destination | null): Promise<DatasetReader> {
  return open(db, () => loadDatasetNamed(db, name), destination);
}

export function openDatasetWithId(db: Db, id: string, destination: Destination | null): Promise<DatasetReader> {
  return open(db, () => loadDataset(db, id), destination);
}

/** Each token verifies its own part (P5). The decision commits with the caller's transaction, before any cell is read (P8). */
export function permitPlans(db: Db, dataset: DatasetRecord, plans: SourcePlan<LiveGrant>[], byModel = false): void {
  const parts = plans.flatMap((plan) => plan.parts);
  for (const part of parts) verifyPart(dataset, part.grant, part);
  record(db, {
    type: "query.allowed",
    datasetId: dataset.id,
    grantIds: [...new Set(parts.map(({ grant }) => grant.id))].sort(),
    ...(!byModel &&
      unlessInRun({
        fieldIds: [...new Set(parts.flatMap(({ fieldIds }) => fieldIds))],
        withheldFieldIds: plans.flatMap(({ withheld }) => withheld.map(({ id }) => id)),
      })),
  });
}
