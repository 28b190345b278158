import { createHash } from "node:crypto";
import { CarrelError } from "@/lib/errors";
import { dataSources, type Slice, uncovered } from "@/lib/labels/label";
import type { Definition, LiveView, OpenLiveBlock } from "@/lib/live-blocks/live-view";
import { clearanceFor } from "../access/clearance";
import { loadDatasets } from "../access/dataset-record";
import { statusNow } from "../access/requests/request-life";
import { slicesAsked } from "../access/requests/request-slice";
import { isLive } from "../datasets/dataset-table";
import { describePredicate, describeQuery } from "../datasets/query/describe-query";
import type { Reading } from "../datasets/query/guarded-query";
import { currentMember } from "../platform/actor";
import type { Db } from "../platform/database";
import type { AccessRequest } from "../platform/generated/client";
import { accessTo, viewSources } from "../rooms/blocks/view-blocks";
import { openBound } from "./bound-query";
import { holdAll, outlookOf, slicesWanted } from "./find-gaps";
import type { StoredLiveBlock } from "./live-store";

/** `requests` are the reader's own for this block, newest first. One from before an edit may no longer be enough. */
function requestState(wanted: Slice[], requests: AccessRequest[]): OpenLiveBlock["request"] {
  if (wanted.length === 0) return null;
  const latest = wanted
    .map((slice) => requests.find((request) => holdAll(slicesAsked(request), slice)))
    .map((request) => request && statusNow(request));
  if (latest.includes("denied")) return "denied";
  if (latest.includes("expired")) return "expired";
  return latest.every((status) => status === "pending") ? "requested" : "requestable";
}

/** When the first of the grants behind a reading runs out, in ms since 1970. Nothing announces an expiry. */
export function firstExpiry({ readers }: Reading): number {
  return Math.min(...readers.flatMap(({ grants }) => grants.map(({ expiresAt }) => expiresAt.getTime())));
}

/** The block as the current member may see it now, and until when that holds. The caller has checked the room. */
export async function viewLiveBlock(
  db: Db,
  { id, roomId, version, pinnedBy, pin: labelled }: StoredLiveBlock,
): Promise<{ view: LiveView; goodUntilMs: number }> {
  const { personId } = currentMember();
  const { label } = labelled;
  const reader = await clearanceFor(db, personId, [label]);
  const goodUntilMs = reader.goodUntil?.getTime() ?? Infinity;
  const requests = await db.accessRequest.findMany({
    where: { askerId: personId, blockId: id },
    orderBy: { createdAt: "desc" },
  });
  const datasetIds = dataSources(label).map(({ datasetId }) => datasetId);
  const datasets = datasetIds.length > 0 ? await loadDatasets(db, { id: { in: datasetIds } }) : [];
  const missing = uncovered(reader, label);
  const sources = viewSources(label, missing, datasets);
  const pin = labelled.openFor(reader);
  if (!pin) {
    const access = accessTo(missing, sources, datasets, requests);
    return { view: { state: "sealed", id, pinnedBy, sources, access }, goodUntilMs };
  }

  const { title, display, query } = pin;
  const definition: Definition = {
    ...{ id, pinnedBy, version, title, display, query, sources },
    words: describeQuery(query),
    conditionWords: (query.where ?? []).map(describePredicate),
    isPrivate: label.some((source) => source.kind === "person" || (source.kind === "room" && source.roomId !== roomId)),
  };
  try {
    const reading = await openBound(db, pin);
    const held = reading.readers.map(({ grants }) => grants.map(({ fieldIds, scope }) => [fieldIds, scope]));
    const view: OpenLiveBlock = {
      state: "open",
      ...definition,
      ...outlookOf(reading, display),
      request: requestState(slicesWanted(reading), requests),
      accessKey: createHash("sha256")
        .update(JSON.stringify([version, held]))
        .digest("base64url"),
      dataKey: reading.readers.map(({ dataset }) => dataset.version).join(),
      readsOutside: reading.readers.some(({ dataset }) => isLive(dataset)),
    };
    return { view, goodUntilMs: Math.min(goodUntilMs, firstExpiry(reading)) };
  } catch (error) {
    // A dataset or a field is gone, or a field has a type now that the query or its display cannot use.
    if (!(error instanceof CarrelError)) throw error;
    return { view: { state: "broken", ...definition, problem: error.message }, goodUntilMs };
  }
}
