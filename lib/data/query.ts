import { z } from "zod";
import { cellSchema, columnSchema } from "./values";

export const MAX_QUERY_ROWS = 10_000;

const name = z.string().min(1).max(300);
const value = z.union([z.string().max(10_000), z.number(), z.boolean()]);

export const aggregateSchema = z.strictObject({
  fn: z.enum(["count", "count_distinct", "sum", "avg", "median", "min", "max"]),
  field: name.optional().describe("Leave out only with count, to count rows"),
  as: name.optional().describe("The result column's name"),
});
export type Aggregate = z.infer<typeof aggregateSchema>;

export const filterSchema = z.discriminatedUnion("op", [
  z.strictObject({ field: name, op: z.enum(["=", "!=", "<", "<=", ">", ">="]), value }),
  z.strictObject({ field: name, op: z.enum(["in", "not_in"]), value: z.array(value).min(1).max(1000) }),
  z.strictObject({ field: name, op: z.literal("contains"), value: z.string().min(1).max(10_000) }),
  z.strictObject({ field: name, op: z.enum(["is_null", "not_null"]) }),
]);
export type Filter = z.infer<typeof filterSchema>;

export const querySchema = z.strictObject({
  from: name.describe("The dataset's name"),
  select: z
    .array(z.union([name, aggregateSchema]))
    .min(1)
    .max(1000)
    .optional()
    .describe("Field names and aggregates. Leave out for every readable field"),
  where: z.array(filterSchema).max(100).optional().describe("Conditions that all hold. Dates are ISO 8601"),
  groupBy: z.array(name).max(20).optional(),
  orderBy: z
    .array(z.strictObject({ field: name.describe("A field or a result column"), desc: z.boolean().optional() }))
    .max(20)
    .optional(),
  limit: z.int().min(0).max(MAX_QUERY_ROWS).optional(),
  offset: z.int().min(0).optional(),
});
export type Query = z.infer<typeof querySchema>;

export const queryResultSchema = z.object({
  columns: z.array(columnSchema),
  rows: z.array(z.array(cellSchema)),
  /** Fields that were asked for and left out, since the reader may not read them. */
  withheld: z.array(z.string()),
  /** `[row, column]` of each cell that is null only because it lies outside the reader's scope for its field. */
  masked: z.array(z.tuple([z.int(), z.int()])),
  /** A grant's scope narrowed the rows. */
  rowsLimited: z.boolean(),
  /** More rows follow, past the limit. */
  hasMore: z.boolean(),
});
export type QueryResult = z.infer<typeof queryResultSchema>;
