import { intersectScopes, type Scope, testedFields, widestScopes } from "@/lib/data/scope";
import { join, type Label } from "@/lib/labels/label";

const MAX_REGIONS = 64;

export interface Reading {
  /** Holds every row that passes the query's conditions. */
  where: Scope;
  /** A row counts when it lies in some scope of each of these lists: one list for each deciding field, in order. */
  rowScopes: Scope[][];
  /** Empty when only the rows' existence decides, and `rowScopes` has the one list for that. */
  decidingIds: string[];
  /** Fields that are only listed, and masked outside their scopes. */
  listed: { fieldId: string; scopes: Scope[] }[];
}

function narrow(regions: Scope[], scopes: Scope[]): Scope[] {
  const overlaps = regions.flatMap((region) => scopes.map((scope) => intersectScopes(region, scope)));
  return widestScopes(
    overlaps.filter((scope) => scope !== undefined),
    (scope) => scope,
  );
}

/** The counted rows as a union of scopes. Undefined when that union is empty, or too long to be worth keeping. */
function countedRegions({ where, rowScopes }: Reading): Scope[] | undefined {
  let regions = [where];
  for (const scopes of rowScopes) {
    regions = narrow(regions, scopes);
    if (regions.length === 0 || regions.length > MAX_REGIONS) return undefined;
  }
  return regions;
}

/**
 * Every field that a query used, over the rows that it used it on. A field that a scope tests is read too, since the
 * rows reveal it. The label is as narrow as can be shown, so that as many readers as possible cover it.
 */
export function labelQuery(datasetId: string, reading: Reading): Label {
  const read = (fieldIds: (string | null)[], scopes: Scope[]): Label =>
    scopes.flatMap((scope) =>
      [...fieldIds, ...testedFields(scope)].map((fieldId) => ({ kind: "data", datasetId, fieldId, scope })),
    );
  const rowIds = reading.decidingIds.length > 0 ? reading.decidingIds : [null];
  const regions = countedRegions(reading);
  if (regions) {
    return join(
      read(rowIds, regions),
      ...reading.listed.map(({ fieldId, scopes }) => read([fieldId], narrow(regions, scopes))),
    );
  }
  // Even an empty answer tells something of the scopes behind it, so it carries the granted ones, whole.
  return join(
    ...rowIds.map((fieldId, at) => read([fieldId], reading.rowScopes[at] ?? [])),
    ...reading.listed.map(({ fieldId, scopes }) => read([fieldId], scopes)),
  );
}
