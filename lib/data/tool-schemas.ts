import { z } from "zod";
import { fieldTypeSchema } from "./values";

/** What the dataset tools take and return. `query` takes `querySchema` and returns `queryResultSchema`. */

export const datasetListSchema = z.object({
  datasets: z.array(
    z.object({
      name: z.string(),
      owner: z.string(),
      fields: z.array(
        z.object({
          name: z.string(),
          type: fieldTypeSchema,
          /** `some_rows`: only within a scope. `requestable` and `locked`: not readable by this run. */
          access: z.enum(["readable", "some_rows", "requestable", "locked"]),
        }),
      ),
    }),
  ),
});
export type DatasetList = z.infer<typeof datasetListSchema>;

export const findValuesSchema = z.strictObject({
  dataset: z.string().min(1).max(300),
  terms: z.array(z.string().min(1).max(200)).min(1).max(200),
  /** Look only in these. Each then labels the result, even if nothing in it matches. */
  fields: z.array(z.string().min(1).max(300)).max(1000).optional(),
});
export type FindValues = z.infer<typeof findValuesSchema>;

export const foundValuesSchema = z.object({
  /** A term matches a whole text value when both have the same `looseKey`. */
  matches: z.array(z.object({ term: z.string(), field: z.string(), value: z.string() })),
});
export type FoundValues = z.infer<typeof foundValuesSchema>;

/** Text without its case, spaces and ASCII punctuation, and with `&` read as "and". */
export function looseKey(text: string): string {
  return text
    .toLowerCase()
    .replaceAll("&", "and")
    .replace(/[ -/:-@[-`{-~]/g, "");
}

const value = z.union([z.string().max(1000), z.number(), z.boolean()]);

export const requestAccessSchema = z.strictObject({
  dataset: z.string().min(1).max(300),
  fields: z.array(z.string().min(1).max(300)).min(1).max(1000).describe("Every field that the query needs"),
  scope: z
    .array(
      z.strictObject({
        field: z.string().min(1).max(300),
        values: z.array(value).min(1).max(200).optional().describe("The field is one of these"),
        low: value.optional().describe("The field is at least this"),
        high: value.optional().describe("The field is at most this"),
      }),
    )
    .max(20)
    .optional()
    .describe("Ask only for the rows that meet all of these. Leave out for all rows"),
  days: z.int().min(1).max(365).optional().describe("How long the access is needed; 30 by default"),
  reason: z.string().min(1).max(1000).describe("One sentence for the dataset's owner"),
});
export type RequestAccess = z.infer<typeof requestAccessSchema>;

export const accessOutcomeSchema = z.object({
  /** An approval may be narrower than the request: list the datasets again to see what is readable. */
  status: z.enum(["approved", "denied", "withdrawn", "expired", "already_held"]),
  owner: z.string(),
});
export type AccessOutcome = z.infer<typeof accessOutcomeSchema>;
