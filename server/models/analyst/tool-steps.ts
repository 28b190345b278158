import type { z } from "zod";
import { type Query, type QueryResult, queryResultSchema } from "@/lib/data/query";
import {
  type AccessOutcome,
  accessOutcomeSchema,
  datasetListSchema,
  foundValuesSchema,
  type RequestAccess,
} from "@/lib/data/tool-schemas";
import type { ToolCall, ToolOutcome } from "@/lib/runner/messages";
import { wasChanged } from "./policy-changes";
import type { Dataset } from "./reading";
import type { Match } from "./value-mentions";

/** Work that pauses at each tool call, and goes on when it is given the outcome. */
export type Steps<T> = Generator<Omit<ToolCall, "id">, T, ToolOutcome>;

export class ToolFailure extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** The policy changed a query, so its result does not answer the reading. */
export class QueryChanged extends Error {}

function* call<T>(name: string, input: unknown, schema: z.ZodType<T>): Steps<T> {
  const outcome = yield { name, arguments: input };
  if (!outcome.ok) throw new ToolFailure(outcome.error.code, outcome.error.message);
  if (name === "query" && wasChanged(outcome)) throw new QueryChanged();
  const parsed = schema.safeParse(outcome.output);
  if (!parsed.success) throw new ToolFailure("internal", `The result of ${name} has an unexpected shape.`);
  return parsed.data;
}

export function* listDatasets(): Steps<Dataset[]> {
  return (yield* call("list_datasets", {}, datasetListSchema)).datasets;
}

const TERMS_PER_CALL = 200;

export function* findValues(dataset: Dataset, terms: string[], fields?: string[]): Steps<Match[]> {
  const matches: Match[] = [];
  for (let at = 0; at < terms.length; at += TERMS_PER_CALL) {
    const input = { dataset: dataset.name, terms: terms.slice(at, at + TERMS_PER_CALL), ...(fields && { fields }) };
    matches.push(...(yield* call("find_values", input, foundValuesSchema)).matches);
  }
  return matches;
}

export function* runQuery(query: Query): Steps<QueryResult> {
  const result = yield* call("query", query, queryResultSchema);
  // Capped at no rows, which must not read as though none matched.
  if (result.hasMore && result.rows.length === 0 && query.limit !== 0) throw new QueryChanged();
  return result;
}

export function requestAccess(request: RequestAccess): Steps<AccessOutcome> {
  return call("request_access", request, accessOutcomeSchema);
}
