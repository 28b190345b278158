import { z } from "zod";
import { querySchema } from "@/lib/data/query";
import { type DatasetList, findValuesSchema } from "@/lib/data/tool-schemas";
import { Labelled } from "@/lib/labels/labelled";
import { defineTool, type Tool } from "../gate/tool";
import { listDatasets } from "./list-datasets";
import { describeQuery } from "./query/describe-query";
import { findValues } from "./query/find-values";
import { guardedQuery } from "./query/guarded-query";
import { requestAccessTool } from "./request-tool";

/** A run's results are stored, and sent to a model and to every reader. */
const MAX_RUN_ROWS = 1000;

function count(n: number, one: string, many = `${one}s`): string {
  return `${n} ${n === 1 ? one : many}`;
}

const listDatasetsTool = defineTool({
  name: "list_datasets",
  action: "read",
  description:
    "Lists the datasets with their fields, and whether you may read each field, request it, or neither (locked).",
  parameters: z.object({}),
  describe: () => "List the datasets",
  async run(_args, { destination }) {
    const datasets = (await listDatasets(destination)).map(({ name, owner, fields }) => ({
      name,
      owner: owner.name,
      fields: fields.map((field) => ({ name: field.name, type: field.type, access: field.access })),
    }));
    const output: DatasetList = { datasets };
    return { kind: "done", product: new Labelled({ output, summary: count(datasets.length, "dataset") }, []) };
  },
});

const queryTool = defineTool({
  name: "query",
  action: "read",
  description:
    `Selects, joins, filters, groups, aggregates and sorts, and returns up to ${MAX_RUN_ROWS} rows. ` +
    "Aggregate here instead of fetching rows. An unreadable field is withheld from a plain select, and denies any other use.",
  parameters: querySchema,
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
  action: "read",
  description: "Finds which readable text fields hold the given words as whole values, and their exact spelling.",
  parameters: findValuesSchema,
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
