import { listNames } from "@/lib/data/field-names";
import type { Predicate, QueryResult } from "@/lib/data/query";
import type { RequestPreview } from "@/lib/data/request-preview";
import { countQuery, scopeView } from "@/lib/data/row-view";
import { type Scope, scopeWithinAny, testedFields, testsOnly, widestScopes } from "@/lib/data/scope";
import { checkScope } from "@/lib/data/scope-text";
import { CarrelError } from "@/lib/errors";
import { type DatasetRecord, fieldsWithIds, loadDataset, requireOwner } from "../access/dataset-record";
import { liveGrants } from "../access/live-grants";
import { readRequest } from "../access/requests/list-requests";
import { requestableFields } from "../access/requests/raise-request";
import { inWorkspace } from "../platform/database";
import { queryAsPerson } from "./query/guarded-query";

const ROWS_SHOWN = 5;

function conditionsOf(dataset: DatasetRecord, scope: Scope): Predicate[] {
  return scopeView(dataset, scope).where ?? [];
}

async function countRows({ name }: DatasetRecord, where: Predicate[]): Promise<number> {
  return Number((await queryAsPerson(countQuery({ from: name, where }))).rows[0]?.[0]);
}

/** Counts the rows of a scope that lie in any of some others. Most fields share their grants, and so one count. */
function overlapCounter(dataset: DatasetRecord, scope: Scope, rowCount: number): (held: Scope[]) => Promise<number> {
  const counted = new Map<string, number>();
  return async (held) => {
    if (held.length === 0 || rowCount === 0) return 0;
    if (scopeWithinAny(scope, held)) return rowCount;
    const or = widestScopes(held, (each) => each).map((each) => ({ and: conditionsOf(dataset, each) }));
    const key = JSON.stringify(or);
    const count = counted.get(key) ?? (await countRows(dataset, [...conditionsOf(dataset, scope), { or }]));
    counted.set(key, count);
    return count;
  };
}

/**
 * What approving a request would expose, as asked or as `narrowed`. Every figure and cell comes from the owner's own
 * queries, under their own grant (P5). A scope that the owner may not see counts as all rows, as it does in an approval.
 */
export async function previewRequest(
  requestId: string,
  narrowed: { fieldIds: string[]; scope: Scope } | undefined,
): Promise<RequestPreview> {
  const request = await readRequest(requestId);
  const { dataset, grants } = await inWorkspace(async (db) => ({
    dataset: requireOwner(await loadDataset(db, request.dataset.id)),
    grants: await liveGrants(db, { holderId: request.asker.id, datasetId: request.dataset.id }),
  }));
  if (request.status !== "pending") throw new CarrelError("conflict", "Only a pending request has a preview.");
  if (!request.needsGrant) throw new CarrelError("invalid_input", "That request asks for a model, and for no field.");
  const askedIds = request.fields.map(({ id }) => id);
  const scope = checkScope(narrowed?.scope ?? request.scope ?? [], dataset.fields);
  const fields = fieldsWithIds(dataset, requestableFields(dataset, narrowed?.fieldIds ?? askedIds, scope));
  const unasked = fields.filter(({ id }) => !askedIds.includes(id) && !testedFields(scope).includes(id));
  if (unasked.length > 0) throw new CarrelError("invalid_input", `The request does not ask for ${listNames(unasked)}.`);

  const where = conditionsOf(dataset, scope);
  const totalRows = await countRows(dataset, []);
  const rowCount = scope.length > 0 ? await countRows(dataset, where) : totalRows;
  const select = fields.map(({ name }) => name);
  const { columns, rows }: Pick<QueryResult, "columns" | "rows"> =
    select.length > 0
      ? await queryAsPerson({ from: dataset.name, select, where, limit: ROWS_SHOWN })
      : { columns: [], rows: [] };

  const countHeld = overlapCounter(dataset, scope, rowCount);
  const reaching = grants.filter((grant) => testsOnly(grant.scope, dataset.fields));
  const exposed: RequestPreview["fields"] = [];
  for (const { id, name } of fields) {
    const held = reaching.filter(({ fieldIds }) => fieldIds.includes(id)).map((grant) => grant.scope);
    exposed.push({ name, rowsHeld: await countHeld(held) });
  }
  return { fields: exposed, rowCount, totalRows, columns, rows };
}
