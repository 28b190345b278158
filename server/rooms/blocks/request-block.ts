import { enclosingScope, MAX_CONDITIONS } from "@/lib/data/scope";
import { CarrelError } from "@/lib/errors";
import { covers, dataSources, type Label, uncovered } from "@/lib/labels/label";
import { clearanceFor } from "../../access/clearance";
import { holdDataset } from "../../access/dataset-record";
import { raiseRequest } from "../../access/requests/raise-request";
import { stillPending } from "../../access/requests/request-life";
import { currentMember } from "../../platform/actor";
import { type Db, inWorkspace } from "../../platform/database";
import { requireBlock } from "./block-store";

interface Asked {
  reason: string;
  ttlSeconds?: number;
}

/**
 * Asks each owner for what the current member lacks to open a block. The asker may not see the block's scopes, so the
 * request takes them from its label. A grant shows its holder its scope, so all rows are asked for when the
 * owner may not see those values either, or when they could come from another dataset that the asker lacks.
 */
export async function requestSources(
  db: Db,
  blockId: string,
  label: Label,
  { reason, ttlSeconds }: Asked,
): Promise<{ ids: string[] }> {
  const { personId } = currentMember();
  const missing = uncovered(await clearanceFor(db, personId, [label]), label);
  if (missing.length === 0) throw new CarrelError("conflict", "You can open that block already.");
  if (missing.some(({ kind }) => kind !== "data")) {
    throw new CarrelError(
      "forbidden",
      "That block draws on a room that is not shared with you, which no request can reach.",
    );
  }

  const ids: string[] = [];
  for (const datasetId of [...new Set(dataSources(missing).map((source) => source.datasetId))].sort()) {
    const dataset = await holdDataset(db, datasetId);
    const earlier = await db.accessRequest.findFirst({
      where: { datasetId, blockId, askerId: personId, ...stillPending() },
    });
    const sources = dataSources(missing).filter((source) => source.datasetId === datasetId);
    const fieldIds = sources.flatMap(({ fieldId }) => fieldId ?? []);
    const isExact =
      sources.length === missing.length && covers(await clearanceFor(db, dataset.owner.id, [label]), label);
    const isRequestable = (id: string): boolean => dataset.fields.some((field) => field.id === id && !field.locked);
    const scope = isExact
      ? enclosingScope(sources.map((source) => source.scope))
          .filter(({ field }) => isRequestable(field))
          .slice(0, MAX_CONDITIONS)
      : [];
    const labels = { scopeLabel: isExact ? label : [], reasonLabel: [] };
    ids.push(
      earlier?.id ??
        (await raiseRequest(db, dataset, {
          grant: { fieldIds, scope },
          modelId: null,
          ttlSeconds,
          reason,
          blockId,
          ...labels,
        })),
    );
  }
  return { ids };
}

export function requestBlock(blockId: string, asked: Asked): Promise<{ ids: string[] }> {
  return inWorkspace(async (db) => {
    const { label } = (await requireBlock(db, blockId, "viewer")).content;
    return requestSources(db, blockId, label, asked);
  });
}
