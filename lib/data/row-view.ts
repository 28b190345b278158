import { z } from "zod";
import { type Filter, type Query, querySchema } from "./query";
import type { Scope } from "./scope";
import type { Field } from "./values";

/** Some of a dataset's rows, in some order: what the grid shows and an export holds. */
export const rowViewSchema = z.strictObject({
  from: querySchema.shape.from,
  where: querySchema.shape.where,
  sort: z.strictObject({ field: z.string().min(1).max(300), desc: z.boolean() }).optional(),
});
/** For a dataset's owner: the member whose view is wanted. */
interface ViewAs {
  viewAs?: string;
}
export type RowView = z.infer<typeof rowViewSchema> & ViewAs;
export type Sort = NonNullable<RowView["sort"]>;

export function pageQuery(
  { sort, ...rows }: RowView,
  page: Pick<Query, "select" | "limit" | "offset">,
): Query & ViewAs {
  return { ...rows, orderBy: sort && [sort], ...page };
}

/**
 * Its first cell counts the view's rows, or those of them on which `readable` can be read. Sorting on a field keeps
 * only the rows where it is readable, and so does counting it.
 */
export function countQuery({ sort, ...rows }: RowView, readable?: string): Query & ViewAs {
  const narrowing = [sort?.field, readable].flatMap((field, at) =>
    field === undefined ? [] : { fn: "count" as const, field, as: `narrowing ${at}` },
  );
  return { ...rows, select: [{ fn: "count" }, ...narrowing] };
}

export function scopeView({ name, fields }: { name: string; fields: readonly Field[] }, scope: Scope): RowView {
  const where = scope.flatMap((condition): Filter[] => {
    const field = fields.find(({ id }) => id === condition.field)?.name ?? condition.field;
    if (condition.kind === "in") return [{ field, op: "in", value: condition.values }];
    const ends = [
      [">=", condition.low],
      ["<=", condition.high],
    ] as const;
    return ends.flatMap(([op, value]) => (value === undefined ? [] : { field, op, value }));
  });
  return { from: name, where };
}
