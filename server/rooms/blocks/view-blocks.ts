import { hasEnded } from "@/lib/blocks/block-content";
import type { BlockView, OpenBlock, SealedBlock, SourceView } from "@/lib/blocks/block-view";
import { withRemoved } from "@/lib/data/field-names";
import { type DataSource, dataSources, type Label, type Source, uncovered } from "@/lib/labels/label";
import { clearanceFor } from "../../access/clearance";
import { type DatasetRecord, loadDatasets } from "../../access/dataset-record";
import { isOpen, statusNow } from "../../access/requests/request-life";
import { waitViewer, type WaitView } from "../../gate/waits/view-wait";
import { currentMember } from "../../platform/actor";
import type { Db } from "../../platform/database";
import type { AccessRequest, CallWait } from "../../platform/generated/client";
import { isKnownTo, type StoredBlock } from "./block-store";

export function viewSources(label: Label, missing: Source[], datasets: DatasetRecord[]): SourceView[] {
  const names = (sources: Label, datasetId: string, fieldId?: string): boolean =>
    dataSources(sources).some(
      (source) => source.datasetId === datasetId && (fieldId === undefined || source.fieldId === fieldId),
    );
  return datasets
    .filter(({ id }) => names(label, id))
    .map(({ id, name, owner, ...dataset }) => ({
      datasetId: id,
      dataset: name,
      owner: owner.name,
      fields: withRemoved(dataset)
        .filter((field) => names(label, id, field.id))
        .map((field) => ({ name: field.name, locked: field.locked, missing: names(missing, id, field.id) })),
    }));
}

/** `requests` are the reader's own for this block, newest first. */
export function accessTo(
  missing: Source[],
  sources: SourceView[],
  datasets: DatasetRecord[],
  requests: AccessRequest[],
): SealedBlock["access"] {
  if (missing.some(({ kind }) => kind !== "data")) return "private";
  const datasetIds = dataSources(missing).map(({ datasetId }) => datasetId);
  if (!datasetIds.every((id) => sources.some(({ datasetId }) => datasetId === id))) return "deleted";
  if (sources.some(({ fields }) => fields.some((field) => field.locked && field.missing))) return "locked";
  const isRemoved = ({ datasetId, fieldId }: DataSource): boolean =>
    datasets.some(({ id, removedFields }) => id === datasetId && removedFields.some((field) => field.id === fieldId));
  if (dataSources(missing).some(isRemoved)) return "removed";
  const latest = datasetIds
    .map((id) => requests.find(({ datasetId }) => datasetId === id))
    .map((request) => request && statusNow(request));
  if (latest.includes("denied")) return "denied";
  if (latest.includes("expired")) return "expired";
  return latest.every((status) => status === "pending") ? "requested" : "requestable";
}

function viewWait(request: AccessRequest | undefined, datasets: DatasetRecord[]): OpenBlock["waiting"] {
  const dataset = datasets.find(({ id }) => id === request?.datasetId);
  if (!request || !dataset) return null;
  const status = statusNow(request);
  if (!isOpen(status)) return null;
  const fields = withRemoved(dataset)
    .filter(({ id }) => request.fieldIds.includes(id))
    .map(({ name }) => name);
  return { requestId: request.id, status, owner: dataset.owner.name, dataset: dataset.name, fields };
}

function viewHeld({ approverIds }: CallWait, { id, kind, reasons, needs, expiresAt }: WaitView): OpenBlock["held"] {
  const awaited = needs.filter(({ approvedBy }) => !approvedBy).map(({ people }) => people);
  return { id, kind, reasons, approverIds, awaited, expiresAt };
}

/** The blocks as the current member may see them now. The caller has checked that they can open the blocks' room. */
export async function viewBlocks(
  db: Db,
  stored: StoredBlock[],
): Promise<{ views: BlockView[]; goodUntil: Date | undefined }> {
  const { personId } = currentMember();
  const blocks = stored.filter((block) => isKnownTo(block, personId));
  if (blocks.length === 0) return { views: [], goodUntil: undefined };
  const labels = blocks.map(({ content }) => content.label);
  const reader = await clearanceFor(db, personId, labels);
  const awaited = blocks.flatMap(({ run }) => run?.requestId ?? []);
  const requests = await db.accessRequest.findMany({
    where: { OR: [{ id: { in: awaited } }, { askerId: personId, blockId: { in: blocks.map(({ id }) => id) } }] },
    orderBy: { createdAt: "desc" },
  });
  const datasetIds = [...dataSources(labels.flat()), ...requests].map(({ datasetId }) => datasetId);
  const datasets = await loadDatasets(db, { id: { in: [...new Set(datasetIds)] } });

  const waitingRuns = blocks.flatMap(({ run, content }) =>
    run && content.openFor(reader)?.status === "waiting" ? run.id : [],
  );
  const waits =
    waitingRuns.length > 0 ? await db.callWait.findMany({ where: { runId: { in: waitingRuns }, status: "open" } }) : [];
  const viewCallWait = await waitViewer(db, waits);

  const views = blocks.map(({ id, byline, run, content: labelled }): BlockView => {
    const missing = uncovered(reader, labelled.label);
    const sources = viewSources(labelled.label, missing, datasets);
    const content = labelled.openFor(reader);
    if (!content) {
      const own = requests.filter(({ askerId, blockId }) => askerId === personId && blockId === id);
      return { state: "sealed", id, byline, sources, access: accessTo(missing, sources, datasets, own) };
    }
    const waiting = viewWait(
      requests.find((request) => request.id === run?.requestId),
      datasets,
    );
    const wait = waits.find(({ runId }) => runId === run?.id);
    const held = wait ? viewHeld(wait, viewCallWait(wait)) : null;
    // The job that wakes a run comes a moment after the decision, and the wait is over already.
    const status = content.status === "waiting" && !waiting && !held ? "queued" : content.status;
    const runId = run && byline.personId === personId && !hasEnded(status) ? run.id : null;
    return {
      state: "open",
      id,
      byline,
      sources,
      content: { ...content, status },
      runId,
      writtenByRunId: run?.id ?? null,
      waiting: status === "waiting" ? waiting : null,
      held,
    };
  });
  return { views, goodUntil: reader.goodUntil };
}
