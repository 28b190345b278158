import { CarrelError } from "@/lib/errors";
import { covers } from "@/lib/labels/label";
import { clearanceFor } from "../access/clearance";
import { holdDataset } from "../access/dataset-record";
import { raiseRequest } from "../access/requests/raise-request";
import { currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { requestSources } from "../rooms/blocks/request-block";
import { openBound } from "./bound-query";
import { slicesWanted } from "./find-gaps";
import { requireLiveBlock } from "./live-store";

/**
 * Asks each owner for what the current member lacks: to open the block's query if it is sealed, and otherwise to see all
 * of its result. The query's conditions narrow a request only when the owner may read them.
 */
export function requestLiveBlock(id: string): Promise<{ ids: string[] }> {
  return inWorkspace(async (db) => {
    const { pin: labelled } = await requireLiveBlock(db, id, "viewer");
    const { label } = labelled;
    const pin = labelled.openFor(await clearanceFor(db, currentMember().personId, [label]));
    if (!pin) return requestSources(db, id, label, { reason: "" });

    const wanted = slicesWanted(await openBound(db, pin));
    if (wanted.length === 0) {
      throw new CarrelError("conflict", "You see all of that block that a request can reach.");
    }
    const ids = new Set<string>();
    for (const { datasetId, fieldIds, scope } of wanted.sort((a, b) => (a.datasetId < b.datasetId ? -1 : 1))) {
      const dataset = await holdDataset(db, datasetId);
      const isExact = scope.length > 0 && covers(await clearanceFor(db, dataset.owner.id, [label]), label);
      const grant = { fieldIds: [...fieldIds], scope: isExact ? scope : [] };
      const words = { reason: "", reasonLabel: [], scopeLabel: isExact ? label : [] };
      ids.add(await raiseRequest(db, dataset, { grant, modelId: null, blockId: id, ...words }));
    }
    return { ids: [...ids] };
  });
}
