import { CarrelError } from "@/lib/errors";
import { holdDataset } from "../access/dataset-record";
import { dropDataset } from "../datasets/delete-dataset";
import { areMembers } from "../workspaces/people";
import { changeAsAdmin } from "./membership";

/** The one thing that an admin can do to another's dataset, and only once its owner has gone. It yields no cell (P2). */
export function deleteOwnerlessDataset(datasetId: string): Promise<void> {
  return changeAsAdmin(async (db) => {
    const dataset = await holdDataset(db, datasetId);
    if (await areMembers(db, [dataset.owner.id]))
      throw new CarrelError("forbidden", `Only ${dataset.owner.name}, who owns "${dataset.name}", can delete it.`);
    await dropDataset(db, dataset);
  });
}
