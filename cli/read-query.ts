import { type Query, querySchema } from "@/lib/data/query";
import { CarrelError } from "@/lib/errors";
import { describeIssue } from "@/lib/zod-issue";

export function readQuery(json: string): Query {
  let given: unknown;
  try {
    given = JSON.parse(json);
  } catch (error) {
    throw new CarrelError("invalid_input", `The query is not JSON: ${(error as SyntaxError).message}.`);
  }
  const query = querySchema.safeParse(given);
  if (!query.success) throw new CarrelError("invalid_input", `The query is not valid. ${describeIssue(query.error)}`);
  return query.data;
}
