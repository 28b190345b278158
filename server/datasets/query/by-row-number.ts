import { ROW_COLUMN } from "../dataset-table";
import type { Plan } from "./plan-query";
import { fieldValue } from "./resolved-query";

/**
 * A query that lists rows can give their numbers in place of their cells, or keep to the rows with some numbers. Neither
 * reads more than was planned. The numbers must stay on the server, since their gaps tell of unreadable rows.
 */
export type ByRowNumber = { numbers: { limit: number } } | { only: string[] };

const ROW_NUMBER = fieldValue(0, { id: ROW_COLUMN, name: ROW_COLUMN, type: "integer", locked: false });

export function byRowNumber<Grant>(plan: Plan<Grant>, by: ByRowNumber): Plan<Grant> {
  const { query } = plan;
  if ("numbers" in by) {
    return { ...plan, query: { ...query, outputs: [{ name: ROW_COLUMN, value: ROW_NUMBER }], ...by.numbers } };
  }
  const only = { kind: "comparison", subject: ROW_NUMBER, op: "in", values: by.only } as const;
  return { ...plan, query: { ...query, tests: [...query.tests, only] } };
}
