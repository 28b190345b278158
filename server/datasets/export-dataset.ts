import { createHash } from "node:crypto";
import type { ExportSummary } from "@/lib/data/csv-export";
import { MAX_QUERY_ROWS, type QueryResult } from "@/lib/data/query";
import { countQuery, pageQuery, type RowView } from "@/lib/data/row-view";
import type { Field } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { type DatasetRecord, loadDatasetNamed } from "../access/dataset-record";
import { type LiveGrant, liveGrants } from "../access/live-grants";
import { withinReach } from "../access/usable-grants";
import { recordNow } from "../journal/record";
import { currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { isLive } from "./dataset-table";
import { csvFileName, csvHeader, csvRows } from "./export-csv";
import { queryAsPerson } from "./query/guarded-query";

const PAGE_CELLS = 250_000;
const ORDERED_ROWS = 250_000;

interface Access {
  dataset: DatasetRecord;
  grants: LiveGrant[];
  version: string;
}

function readAccess(name: string): Promise<Access> {
  return inWorkspace(async (db) => {
    const dataset = await loadDatasetNamed(db, name);
    const live = await liveGrants(db, { holderId: currentMember().personId, datasetId: dataset.id });
    const grants = withinReach(live, dataset, "all");
    const parts = [dataset.id, dataset.version, grants.map(({ id }) => id).sort()];
    return { dataset, grants, version: createHash("sha256").update(JSON.stringify(parts)).digest("hex") };
  });
}

function changed(): CarrelError {
  return new CarrelError("conflict", "Your access or the dataset changed during the export. Export it again.");
}

async function countRows(view: RowView, readable?: string): Promise<{ rowCount: number; rowsLimited: boolean }> {
  const { rows, rowsLimited } = await queryAsPerson(countQuery(view, readable));
  return { rowCount: Number(rows[0]?.[0]), rowsLimited };
}

/** Counts first, so that a person without a grant is refused, and journaled, as for any query. */
async function openExport(
  view: RowView,
): Promise<Access & { fields: Field[]; rowCount: number; rowsLimited: boolean }> {
  const access = await readAccess(view.from);
  const count = await countRows(view);
  const held = new Set(access.grants.flatMap(({ fieldIds }) => fieldIds));
  const fields = access.dataset.fields.filter(({ id }) => held.has(id));
  if (fields.length === 0) throw new CarrelError("access_denied", `You may read no field of "${access.dataset.name}".`);
  return { ...access, ...count, fields };
}

export async function summariseExport(view: RowView): Promise<ExportSummary> {
  const { dataset, grants, version, fields, rowCount, rowsLimited } = await openExport(view);
  // Fields that the same grants hold are readable on the same rows, so one count serves them all.
  const counts = new Map<string, number>();
  const masked: string[] = [];
  for (const { id, name } of fields) {
    const holding = grants.filter(({ fieldIds }) => fieldIds.includes(id));
    if (holding.length === grants.length || holding.some(({ scope }) => scope.length === 0)) continue;
    const key = holding.map((grant) => grant.id).join();
    const readable = counts.get(key) ?? (await countRows(view, name)).rowCount;
    counts.set(key, readable);
    if (readable < rowCount) masked.push(name);
  }
  const withheld = dataset.fields.filter((field) => !fields.includes(field)).map(({ name }) => name);
  return { fileName: csvFileName(dataset.name), rowCount, withheld, masked, rowsLimited, version };
}

function pageRows(select: string[]): number {
  return Math.min(MAX_QUERY_ROWS, Math.ceil(PAGE_CELLS / select.length));
}

/** A live dataset's rows have no numbers, so its pages go by offset. */
async function* readLivePages(view: RowView, select: string[], rowCount: number): AsyncGenerator<QueryResult, void> {
  for (let offset = 0; offset < rowCount;) {
    const page = await queryAsPerson(pageQuery(view, { select, limit: pageRows(select), offset }));
    if (page.hasMore && page.rows.length === 0) {
      throw new CarrelError("too_large", `Row ${offset + 1} is too large to export.`);
    }
    offset += page.rows.length;
    if (page.hasMore ? offset >= rowCount : offset !== rowCount) throw changed();
    yield page;
  }
}

/**
 * Paging by offset would filter and sort the table again for each page, and a cursor would hold a connection for as
 * long as a download takes. So the order of many rows is found at once, and each page is fetched by its rows' numbers.
 */
async function* readPages(view: RowView, select: string[], rowCount: number): AsyncGenerator<QueryResult, void> {
  const limit = pageRows(select);
  for (let offset = 0; offset < rowCount; offset += ORDERED_ROWS) {
    const order = await queryAsPerson(pageQuery(view, { select, offset }), { numbers: { limit: ORDERED_ROWS } });
    if (order.rows.length !== Math.min(ORDERED_ROWS, rowCount - offset)) throw changed();
    for (let taken = 0; taken < order.rows.length;) {
      const only = order.rows.slice(taken, taken + limit).map(([number]) => String(number));
      const page = await queryAsPerson(pageQuery(view, { select, limit }), { only });
      if (!page.hasMore && page.rows.length !== only.length) throw changed();
      if (page.rows.length === 0) {
        throw new CarrelError("too_large", `Row ${offset + taken + 1} is too large to export.`);
      }
      taken += page.rows.length;
      yield page;
    }
  }
}

/**
 * The view as CSV. A page is read only when the one before was taken. Under other grants the pages would skip or repeat
 * rows, so any change ends the export with an error.
 */
export async function exportDataset(
  view: RowView,
  summarised?: string,
): Promise<{ fileName: string; chunks: AsyncGenerator<string, void> }> {
  const { dataset, version, fields, rowCount } = await openExport(view);
  if (summarised !== undefined && summarised !== version) throw changed();
  const select = fields.map(({ name }) => name);

  async function* chunks(): AsyncGenerator<string, void> {
    await recordNow({ type: "export.started", datasetId: dataset.id, fieldIds: fields.map(({ id }) => id) });
    let complete = false;
    try {
      yield csvHeader(fields);
      for await (const page of (isLive(dataset) ? readLivePages : readPages)(view, select, rowCount)) {
        if ((await readAccess(view.from)).version !== version) throw changed();
        yield csvRows(page);
      }
      complete = true;
    } finally {
      await recordNow({ type: "export.ended", datasetId: dataset.id, complete });
    }
  }
  return { fileName: csvFileName(dataset.name), chunks: chunks() };
}
