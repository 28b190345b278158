import { MAX_QUERY_ROWS, queryResultSchema, querySchema } from "@/lib/data/query";
import { datasetListSchema, findValuesSchema, foundValuesSchema } from "@/lib/data/tool-schemas";
import { Labelled } from "@/lib/labels/labelled";
import { loadDatasetNamed } from "../access/dataset-record";
import { described, optional, param } from "../gate/contract/parameters";
import { datasetResource, WORKSPACE } from "../gate/contract/resources";
import { defineTool, type Tool } from "../gate/define-tool";
import { listDatasets } from "./list-datasets";
import { describeQuery } from "./query/describe-query";
import { findValues, searchedFields } from "./query/find-values";
import { guardedQuery } from "./query/guarded-query";
import { queryResources, queryWithout } from "./query/query-resources";
import { requestAccessTool } from "./request-tool";

/** A run's results are stored, and sent to a model and to every reader. */
const MAX_RUN_ROWS = 1000;
/** Longer than a query may run, so that its own error, which says what to do, comes first. */
const QUERY_TIMEOUT_MS = 300_000;

function count(n: number, one: string, many = `${one}s`): string {
  return `${n} ${n === 1 ? one : many}`;
}

const listDatasetsTool = defineTool({
  name: "list_datasets",
  version: 1,
  action: "read",
  risk: "low",
  idempotent: true,
  description:
    "Lists the datasets with their fields, and whether you may read each field, request it, or neither (locked).",
  parameters: {},
  sensitive: [],
  output: datasetListSchema,
  resource: { types: ["Workspace"], locate: () => [WORKSPACE] },
  describe: () => "List the datasets",
  async run(_args, { destination }) {
    const datasets = (await listDatasets(destination)).map(({ name, owner, fields }) => ({
      name,
      owner: owner.name,
      fields: fields.map((field) => ({ name: field.name, type: field.type, access: field.access })),
    }));
    return {
      kind: "done",
      product: new Labelled({ output: { datasets }, summary: count(datasets.length, "dataset") }, []),
    };
  },
});

const { shape } = querySchema;

const queryTool = defineTool({
  name: "query",
  version: 1,
  action: "read",
  risk: "low",
  idempotent: true,
  description:
    `Selects, joins, filters, groups, aggregates and sorts, and returns up to ${MAX_RUN_ROWS} rows. ` +
    "Aggregate here instead of fetching rows. An unreadable field is withheld from a plain select, and denies any other use.",
  parameters: {
    from: described("The dataset's name", param.name()),
    join: param.structure(shape.join),
    select: param.structure(shape.select),
    where: param.structure(shape.where, ["value"]),
    groupBy: param.structure(shape.groupBy),
    having: param.structure(shape.having, ["value"]),
    orderBy: param.structure(shape.orderBy),
    limit: optional(param.integer({ min: 0, max: MAX_QUERY_ROWS, fallback: MAX_RUN_ROWS })),
    offset: optional(param.integer({ min: 0, fallback: 0 })),
  },
  sensitive: ["where", "having"],
  output: queryResultSchema,
  resource: { types: ["Dataset"], locate: queryResources, withoutFields: queryWithout },
  timeoutMs: QUERY_TIMEOUT_MS,
  describe: describeQuery,
  async run(query, { destination }) {
    const limit = Math.min(query.limit ?? MAX_RUN_ROWS, MAX_RUN_ROWS);
    const { result, notices } = await guardedQuery({ ...query, limit }, destination);
    const product = result.map((output) => {
      const { columns, rows, masked, hasMore } = output;
      // Rows past a limit that the query itself set are no news to a reader.
      const table = { columns, rows, masked, hasMore: hasMore && rows.length !== query.limit };
      return { output, summary: count(rows.length, "row"), table, notices };
    });
    return { kind: "done", product };
  },
});

const findValuesTool = defineTool({
  name: "find_values",
  version: 1,
  action: "read",
  risk: "low",
  idempotent: true,
  description: "Finds which readable text fields hold the given words as whole values, and their exact spelling.",
  // A model could use it to learn, unlabelled, what is absent.
  builtInOnly: true,
  parameters: {
    dataset: param.name(),
    terms: param.structure(findValuesSchema.shape.terms, ["terms"]),
    fields: param.structure(findValuesSchema.shape.fields),
  },
  sensitive: ["terms"],
  output: foundValuesSchema,
  resource: {
    types: ["Dataset"],
    async locate(db, args) {
      const dataset = await loadDatasetNamed(db, args.dataset);
      return [datasetResource(dataset, searchedFields(dataset, args.fields))];
    },
    async withoutFields(db, args, _datasetId, dropped) {
      const fields = searchedFields(await loadDatasetNamed(db, args.dataset), args.fields);
      return { ...args, fields: fields.map(({ name }) => name).filter((name) => !dropped.includes(name)) };
    },
  },
  timeoutMs: QUERY_TIMEOUT_MS,
  describe: ({ dataset }) => `Look up the question's words in ${dataset}`,
  async run(args, { destination }) {
    const found = await findValues(args, destination);
    return {
      kind: "done",
      product: found.map((output) => ({ output, summary: count(output.matches.length, "match", "matches") })),
    };
  },
});

export const datasetTools: Tool[] = [listDatasetsTool, queryTool, findValuesTool, requestAccessTool];
