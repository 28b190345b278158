import { z } from "zod";
import { cellSchema, columnSchema } from "./values";

export const MAX_QUERY_ROWS = 10_000;

const name = z.string().min(1).max(300);
const value = z.union([z.string().max(10_000), z.number(), z.boolean()]);

export const bucketSchema = z.enum(["day", "week", "month", "quarter", "year"]);
export type Bucket = z.infer<typeof bucketSchema>;

export type Operator = "+" | "-" | "*" | "/";
export type Expression = string | number | { op: Operator; args: Expression[] } | { bucket: Bucket; field: string };

const expressionSchema: z.ZodType<Expression, Expression> = z
  .union([
    name,
    z.number(),
    z.strictObject({
      op: z.enum(["+", "-", "*", "/"]),
      args: z
        .array(z.lazy(() => expressionSchema))
        .min(2)
        .max(20),
    }),
    z.strictObject({ bucket: bucketSchema, field: name }),
  ])
  .describe(
    "A field's name, a number, {op, args} for arithmetic on these, or {bucket, field} for the first day of a date's period",
  );

const computedSchema = z.strictObject({
  expr: expressionSchema,
  as: name.describe("A name that where, groupBy and orderBy can use"),
});

export const aggregateSchema = z.strictObject({
  fn: z.enum(["count", "count_distinct", "sum", "avg", "median", "min", "max"]),
  field: name.optional().describe("Give this or expr. With count, give neither to count rows"),
  expr: expressionSchema.optional(),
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

export type Predicate = Filter | { and: Predicate[] } | { or: Predicate[] } | { not: Predicate };

const predicates = z
  .array(z.lazy(() => predicateSchema))
  .min(1)
  .max(100);
const predicateSchema: z.ZodType<Predicate, Predicate> = z
  .union([
    filterSchema,
    z.strictObject({ and: predicates }),
    z.strictObject({ or: predicates }),
    z.strictObject({ not: z.lazy(() => predicateSchema) }),
  ])
  .describe("A condition: {field, op, value}, or {and}, {or} or {not} of conditions. Dates are ISO 8601");

const joinSchema = z.strictObject({
  dataset: name,
  as: name.optional().describe("Another name for it in this query, needed to join a dataset to itself"),
  on: z
    .array(
      z.strictObject({
        left: name.describe("A field of an earlier dataset"),
        right: name.describe("A field of this one"),
      }),
    )
    .min(1)
    .max(10),
  type: z.enum(["inner", "left"]).optional().describe("left keeps the rows that have no match"),
});

export const querySchema = z.strictObject({
  from: name.describe("The dataset's name"),
  join: z.array(joinSchema).max(5).optional().describe("Write dataset.field for a name that several of them have"),
  select: z
    .array(z.union([name, aggregateSchema, computedSchema]))
    .min(1)
    .max(1000)
    .optional()
    .describe("Field names, aggregates and computed columns. Leave out for every readable field"),
  where: z.array(predicateSchema).max(100).optional().describe("Conditions that all hold"),
  groupBy: z.array(name).max(20).optional(),
  having: z.array(predicateSchema).max(100).optional().describe("Conditions on result columns, after grouping"),
  orderBy: z
    .array(z.strictObject({ field: name.describe("A field or a result column"), desc: z.boolean().optional() }))
    .max(20)
    .optional(),
  limit: z.int().min(0).max(MAX_QUERY_ROWS).optional(),
  offset: z.int().min(0).optional(),
});
export type Query = z.infer<typeof querySchema>;

/** The datasets that a query reads, by name, in its order. */
export function datasetsOf({ from, join = [] }: Query): string[] {
  return [from, ...join.map(({ dataset }) => dataset)];
}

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
