import { z } from "zod";
import { listNames } from "@/lib/data/field-names";
import { datasetsOf, type Query, querySchema } from "@/lib/data/query";
import type { Field } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { MAX_LIVE_ROWS, type Shape } from "@/lib/live-blocks/display";
import { type DatasetRecord, loadDatasetNamed } from "../access/dataset-record";
import { type DatasetReader, openDatasetWithId } from "../datasets/query/dataset-reader";
import type { Reading } from "../datasets/query/guarded-query";
import { resolveQuery } from "../datasets/query/resolve-query";
import { decidingFields, type ResolvedQuery } from "../datasets/query/resolved-query";
import type { Db } from "../platform/database";

export const boundQuerySchema = z.object({
  query: querySchema,
  /** One for each of `datasetsOf(query)`: the fields that it had, and those that the query cannot do without. */
  datasets: z.array(z.object({ id: z.string(), fieldIds: z.array(z.string()), neededIds: z.array(z.string()) })),
});
/** A query with what its names meant when it was pinned. Ids are never used again, and names are. */
export type BoundQuery = z.infer<typeof boundQuerySchema>;

/** The fields of one of a query's datasets that it reads. */
export function usedFields(query: ResolvedQuery, source: number): Field[] {
  const listed = query.outputs.flatMap(({ value }) =>
    value.kind === "field" && value.source === source ? value.field : [],
  );
  return [...new Set([...decidingFields(query, source), ...listed])];
}

export function shapeOf({ outputs, groupBy, limit }: ResolvedQuery): Shape {
  return {
    columns: outputs.map(({ name, value }) => ({
      name,
      type: value.type,
      fn: value.kind === "aggregate" ? value.fn : undefined,
    })),
    isOneRow: groupBy?.length === 0 || limit === 1,
  };
}

/** Needs no grant, since every member may know the datasets' fields. */
export async function bindQuery(db: Db, query: Query): Promise<{ bound: BoundQuery; shape: Shape }> {
  if ((query.limit ?? 0) > MAX_LIVE_ROWS) {
    throw new CarrelError("invalid_input", `A live block shows at most ${MAX_LIVE_ROWS.toLocaleString("en")} rows.`);
  }
  const records: DatasetRecord[] = [];
  for (const name of datasetsOf(query)) records.push(await loadDatasetNamed(db, name));
  const resolved = resolveQuery(records, query);
  const datasets = records.map(({ id, fields }, source) => ({
    id,
    fieldIds: fields.map((field) => field.id),
    neededIds: (query.select ? usedFields : decidingFields)(resolved, source).map((field) => field.id),
  }));
  return { bound: { query, datasets }, shape: shapeOf(resolved) };
}

/** Opens its datasets by id for the current member. Throws a `CarrelError` when something that it needs is gone. */
export async function openBound(db: Db, { query, datasets }: BoundQuery): Promise<Reading> {
  const names = datasetsOf(query);
  const readers: DatasetReader[] = [];
  const schemas = [];
  for (const [source, { id, fieldIds, neededIds }] of datasets.entries()) {
    const name = names[source] ?? "";
    const reader = await openDatasetWithId(db, id, null).catch((error: unknown) => {
      throw error instanceof CarrelError ? new CarrelError("not_found", `The dataset "${name}" was deleted.`) : error;
    });
    const gone = reader.dataset.removedFields.filter((field) => neededIds.includes(field.id));
    if (gone.length > 0) {
      const verb = gone.length > 1 ? "were" : "was";
      throw new CarrelError("not_found", `${listNames(gone)} ${verb} removed from "${reader.dataset.name}".`);
    }
    readers.push(reader);
    const known = new Set(fieldIds);
    schemas.push({ name, fields: reader.dataset.fields.filter((field) => known.has(field.id)) });
  }
  return { readers, query: resolveQuery(schemas, { ...query, limit: query.limit ?? MAX_LIVE_ROWS }) };
}
