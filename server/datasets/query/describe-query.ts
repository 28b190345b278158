import type { Aggregate, Filter, Query } from "@/lib/data/query";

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

/** A query in words, by the host, so that a reader can check what a model really asked. */
export function describeQuery({ from, select, where = [], groupBy = [], orderBy = [], limit }: Query): string {
  const outputs = (select ?? [])
    .filter((item) => typeof item !== "string" || !groupBy.includes(item))
    .map((item) => (typeof item === "string" ? item : `${FUNCTIONS[item.fn]} of ${item.field ?? "rows"}`));
  const tests = where.map((filter) =>
    [filter.field, OPERATORS[filter.op], ...("value" in filter ? [[filter.value].flat().join(" or ")] : [])].join(" "),
  );
  const clauses = [
    `Query ${from}: ${outputs.join(", ") || (groupBy.length > 0 ? "groups" : "every readable field")}`,
    groupBy.length > 0 && ` by ${groupBy.join(" and ")}`,
    tests.length > 0 && `, where ${tests.join(" and ")}`,
    orderBy.length > 0 &&
      `, sorted by ${orderBy.map(({ field, desc }) => (desc ? `${field} (highest first)` : field)).join(", ")}`,
    limit !== undefined && `, first ${limit}`,
  ];
  return clauses.filter(Boolean).join("");
}
