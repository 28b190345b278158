import { datasetsOf, type Query } from "@/lib/data/query";
import { type DatasetRecord, loadDatasetNamed } from "../../access/dataset-record";
import { datasetResource, type Resource } from "../../gate/contract/resources";
import type { Db } from "../../platform/database";
import { resolveQuery } from "./resolve-query";
import { decidingFields, type ResolvedQuery, type Value } from "./resolved-query";

async function resolve(db: Db, query: Query): Promise<{ datasets: DatasetRecord[]; resolved: ResolvedQuery }> {
  const datasets: DatasetRecord[] = [];
  for (const name of datasetsOf(query)) datasets.push(await loadDatasetNamed(db, name));
  return { datasets, resolved: resolveQuery(datasets, query) };
}

/** Each dataset of a query, with every field that it uses in any way. */
export async function queryResources(db: Db, query: Query): Promise<Resource[]> {
  const { datasets, resolved } = await resolve(db, query);
  return datasets.map((dataset, source) => {
    const shown = resolved.outputs.flatMap(({ value }) =>
      value.kind === "field" && value.source === source ? value.field : [],
    );
    return datasetResource(dataset, [...shown, ...decidingFields(resolved, source)]);
  });
}

/** Takes the fields out of the query's columns. Any other use of them stays, since the answer would be wrong without it. */
export async function queryWithout(db: Db, query: Query, datasetId: string, fields: string[]): Promise<Query> {
  const { datasets, resolved } = await resolve(db, query);
  const isDropped = (value: Value): boolean =>
    value.kind === "field" && datasets[value.source]?.id === datasetId && fields.includes(value.field.name);
  const select = resolved.outputs.flatMap(({ name, value }, at) =>
    isDropped(value) ? [] : (query.select?.[at] ?? name),
  );
  return select.length === 0 || select.length === resolved.outputs.length ? query : { ...query, select };
}
