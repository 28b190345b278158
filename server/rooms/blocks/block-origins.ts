import { withRemoved } from "@/lib/data/field-names";
import { describeScope } from "@/lib/data/scope-text";
import type { Field } from "@/lib/data/values";
import { dataSources, type Label } from "@/lib/labels/label";
import { type DatasetRecord, loadDatasets } from "../../access/dataset-record";
import { inWorkspace } from "../../platform/database";
import { requireBlock } from "./block-store";
import { requireCovered } from "./open-block";

export interface BlockOrigins {
  /** In the host's words. */
  queries: string[];
  /** The fields that were read over the same rows. None stands for a count of those rows. */
  slices: { dataset: string; owner: string; fields: string[]; rows: string }[];
  /** Rooms other than its own. */
  rooms: { id: string; title: string }[];
}

function slicesOf(label: Label, dataset: DatasetRecord): BlockOrigins["slices"] {
  const known = withRemoved<Field>(dataset);
  const byRows = new Map<string, string[]>();
  for (const { fieldId, scope } of dataSources(label).filter(({ datasetId }) => datasetId === dataset.id)) {
    const rows = describeScope(scope, known);
    byRows.set(rows, [
      ...(byRows.get(rows) ?? []),
      ...known.filter(({ id }) => id === fieldId).map(({ name }) => name),
    ]);
  }
  return [...byRows].map(([rows, fields]) => ({ dataset: dataset.name, owner: dataset.owner.name, fields, rows }));
}

/** Queries and scopes hold values, so this is only for a reader who covers the block (P6). */
export function blockOrigins(blockId: string): Promise<BlockOrigins> {
  return inWorkspace(async (db) => {
    const block = await requireBlock(db, blockId, "viewer");
    const { steps } = await requireCovered(db, block);
    const { label } = block.content;
    const datasets = await loadDatasets(db, { id: { in: dataSources(label).map(({ datasetId }) => datasetId) } });
    const roomIds = label.flatMap((source) =>
      source.kind === "room" && source.roomId !== block.roomId ? source.roomId : [],
    );
    return {
      queries: steps.filter(({ tool, state }) => tool === "query" && state === "done").map(({ summary }) => summary),
      slices: datasets.flatMap((dataset) => slicesOf(label, dataset)),
      rooms: await db.room.findMany({
        where: { id: { in: roomIds } },
        select: { id: true, title: true },
        orderBy: { title: "asc" },
      }),
    };
  });
}
