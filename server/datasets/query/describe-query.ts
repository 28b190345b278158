import type { Aggregate, Expression, Filter, Predicate, Query } from "@/lib/data/query";

const FUNCTIONS: Record<Aggregate["fn"], string> = {
  count: "count",
  count_distinct: "distinct count",
  sum: "sum",
  avg: "average",
  median: "median",
  min: "minimum",
  max: "maximum",
};

const OPERATORS: Record<Filter["op"], string> = {
  "=": "is",
  "!=": "is not",
  "<": "is below",
  "<=": "is at most",
  ">": "is above",
  ">=": "is at least",
  in: "is",
  not_in: "is not",
  contains: "contains",
  is_null: "is empty",
  not_null: "is not empty",
};

function describeExpression(expression: Expression): string {
  if (typeof expression !== "object") return String(expression);
  if ("bucket" in expression) return `${expression.bucket} of ${expression.field}`;
  return `(${expression.args.map(describeExpression).join(` ${expression.op} `)})`;
}

function describeOutput(item: NonNullable<Query["select"]>[number]): string {
  if (typeof item === "string") return item;
  if (!("fn" in item)) return `${describeExpression(item.expr)} as ${item.as}`;
  return `${FUNCTIONS[item.fn]} of ${describeExpression(item.field ?? item.expr ?? "rows")}`;
}

export function describePredicate(predicate: Predicate): string {
  if ("and" in predicate) return `(${predicate.and.map(describePredicate).join(" and ")})`;
  if ("or" in predicate) return `(${predicate.or.map(describePredicate).join(" or ")})`;
  if ("not" in predicate) return `not (${describePredicate(predicate.not)})`;
  const values = "value" in predicate ? ` ${[predicate.value].flat().join(" or ")}` : "";
  return `${predicate.field} ${OPERATORS[predicate.op]}${values}`;
}

/** A query in words, by the host, so that a reader can check what a model really asked. */
export function describeQuery({
  from,
  join = [],
  select = [],
  where = [],
  groupBy = [],
  having = [],
  orderBy = [],
  limit,
}: Query): string {
  const joined = join.map(
    ({ dataset, on }) => ` with ${dataset} on ${on.map(({ left, right }) => `${left} = ${right}`).join(" and ")}`,
  );
  const outputs = select.filter((item) => typeof item !== "string" || !groupBy.includes(item)).map(describeOutput);
  const clauses = [
    `Query ${from}${joined.join("")}: ${outputs.join(", ") || (groupBy.length > 0 ? "groups" : "every readable field")}`,
    groupBy.length > 0 && ` by ${groupBy.join(" and ")}`,
    where.length > 0 && `, where ${where.map(describePredicate).join(" and ")}`,
    having.length > 0 && `, keeping groups where ${having.map(describePredicate).join(" and ")}`,
    orderBy.length > 0 &&
      `, sorted by ${orderBy.map(({ field, desc }) => (desc ? `${field} (highest first)` : field)).join(", ")}`,
    limit !== undefined && `, first ${limit}`,
  ];
  return clauses.filter(Boolean).join("");
}
