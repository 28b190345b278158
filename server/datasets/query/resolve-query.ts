import { findByName } from "@/lib/data/field-names";
import type { Aggregate, Expression, Predicate, Query } from "@/lib/data/query";
import { checkValue } from "@/lib/data/scope-text";
import { MAX_FIELDS } from "@/lib/data/table-preview";
import { isNumeric } from "@/lib/data/values";
import { findField, invalid, type NamedField, nameFields, requireField, type Schema } from "./query-names";
import {
  type FieldValue,
  type Output,
  type ResolvedQuery,
  subjectsOf,
  type Test,
  type Value,
  valuesIn,
} from "./resolved-query";

const DEFAULT_LIMIT = 1000;
const MAX_TERMS = 5000;

function resolveExpression(fields: NamedField[], expression: Expression): Value {
  if (typeof expression === "string") return requireField(fields, expression).value;
  if (typeof expression === "number") {
    const canonical = checkValue(expression, { name: "A number", type: "decimal" });
    return { kind: "number", type: canonical.includes(".") ? "decimal" : "integer", canonical };
  }
  if ("bucket" in expression) {
    const { name, value } = requireField(fields, expression.field);
    if (value.type !== "date" && value.type !== "timestamp")
      invalid(`"${name}" is ${value.type}, so it has no ${expression.bucket}.`);
    return { kind: "bucket", type: "date", unit: expression.bucket, args: [value] };
  }
  const args = expression.args.map((each) => resolveExpression(fields, each));
  const odd = args.find(({ type }) => !isNumeric(type));
  if (odd)
    invalid(
      `Arithmetic needs numbers, and ${odd.kind === "field" ? `"${odd.field.name}"` : "a bucket"} is ${odd.type}.`,
    );
  const isWhole = expression.op !== "/" && args.every(({ type }) => type === "integer");
  return { kind: "arithmetic", type: isWhole ? "integer" : "decimal", op: expression.op, args };
}

function resolveAggregate(fields: NamedField[], { fn, field, expr, as }: Aggregate): Output {
  if (field !== undefined && expr !== undefined) invalid(`Give ${fn} a field or an expr, not both.`);
  const named = field === undefined ? undefined : requireField(fields, field);
  const of = named?.value ?? (expr === undefined ? undefined : resolveExpression(fields, expr));
  const name = as ?? (named ? `${fn}_${named.name}` : fn);
  if (fn !== "count" && !of) invalid(`${fn} needs a field.`);
  if (!of || fn === "count" || fn === "count_distinct")
    return { name, value: { kind: "aggregate", type: "integer", fn, args: of ? [of] : [] } };
  const picks = fn === "min" || fn === "max";
  if (picks ? of.type === "boolean" : !isNumeric(of.type))
    invalid(`"${named?.name ?? name}" is ${of.type}, so it has no ${fn}.`);
  return { name, value: { kind: "aggregate", type: picks || fn === "sum" ? of.type : "decimal", fn, args: [of] } };
}

function resolveOutput(fields: NamedField[], item: NonNullable<Query["select"]>[number]): Output {
  if (typeof item === "string") return requireField(fields, item);
  return "fn" in item ? resolveAggregate(fields, item) : { name: item.as, value: resolveExpression(fields, item.expr) };
}

function resolvePredicate(predicate: Predicate, subjectNamed: (name: string) => Value): Test {
  const all = (predicates: Predicate[]): Test[] => predicates.map((each) => resolvePredicate(each, subjectNamed));
  if ("and" in predicate) return { kind: "and", tests: all(predicate.and) };
  if ("or" in predicate) return { kind: "or", tests: all(predicate.or) };
  if ("not" in predicate) return { kind: "not", tests: all([predicate.not]) };
  const { field: name, op } = predicate;
  const subject = subjectNamed(name);
  if (op === "contains" && subject.type !== "text") invalid(`"${name}" is ${subject.type}, and contains needs text.`);
  // A whole number can be compared with 30.5.
  const like = { name, type: subject.type === "integer" ? "decimal" : subject.type } as const;
  const values = "value" in predicate ? [predicate.value].flat().map((value) => checkValue(value, like)) : [];
  return { kind: "comparison", subject, op, values };
}

function resolveJoins(fields: NamedField[], { join = [] }: Query): ResolvedQuery["joins"] {
  return join.map(({ on, type }, at) => ({
    keepsUnmatched: type === "left",
    on: on.map(({ left, right }): [FieldValue, FieldValue] => {
      const { value: a } = requireField(
        fields.filter(({ value }) => value.source <= at),
        left,
      );
      const { value: b } = requireField(
        fields.filter(({ value }) => value.source === at + 1),
        right,
      );
      if (a.type === b.type || (isNumeric(a.type) && isNumeric(b.type))) return [a, b];
      return invalid(`"${left}" is ${a.type} and "${right}" is ${b.type}, so they cannot be joined.`);
    }),
  }));
}

/** `datasets` are those of `datasetsOf(query)`. */
export function resolveQuery(datasets: Schema[], query: Query): ResolvedQuery {
  const fields = nameFields(
    datasets.map((dataset, at) => ({ ...dataset, name: query.join?.[at - 1]?.as ?? dataset.name })),
  );
  const selected = query.select?.map((item) => resolveOutput(fields, item));
  const columnOrField = (name: string): Output => findByName(selected ?? [], name) ?? requireField(fields, name);
  const beforeGrouping = ({ name, value }: Output): Value =>
    value.kind === "aggregate" ? invalid(`"${name}" is an aggregate, so only having and orderBy can use it.`) : value;

  const groups = (query.groupBy ?? []).map(columnOrField);
  const groupBy = [...new Set(groups.map(beforeGrouping))];
  const outputs = selected ?? (groups.length > 0 ? groups : fields);
  const names = new Set<string>();
  const repeated = outputs.find(({ name }) => names.size === names.add(name).size);
  if (repeated) invalid(`Two result columns are named "${repeated.name}".`);

  const isGrouped = groupBy.length > 0 || outputs.some(({ value }) => value.kind === "aggregate");
  const afterGrouping = ({ name, value }: Output): Value =>
    !isGrouped || value.kind === "aggregate" || groupBy.includes(value)
      ? value
      : invalid(`"${name}" must be in groupBy, or inside an aggregate.`);
  outputs.forEach(afterGrouping);
  if (query.having?.length && !isGrouped)
    invalid("having needs groupBy or an aggregate. Conditions on rows go in where.");

  const resolved = {
    joins: resolveJoins(fields, query),
    outputs,
    tests: (query.where ?? []).map((each) =>
      resolvePredicate(each, (name) => beforeGrouping(findField(fields, name) ?? columnOrField(name))),
    ),
    groupBy: isGrouped ? groupBy : undefined,
    having: (query.having ?? []).map((each) => resolvePredicate(each, (name) => afterGrouping(columnOrField(name)))),
    orderBy: (query.orderBy ?? []).map(({ field, desc = false }) => ({
      value: afterGrouping(columnOrField(field)),
      desc,
    })),
    limit: query.limit ?? DEFAULT_LIMIT,
    offset: query.offset ?? 0,
  };
  let terms = 0;
  for (const value of [
    ...outputs.map((output) => output.value),
    ...[...resolved.tests, ...resolved.having].flatMap(subjectsOf),
  ]) {
    if ((terms += valuesIn(value).length) > MAX_TERMS)
      invalid(`A query can have at most ${MAX_TERMS} terms in its columns and conditions.`);
  }
  if (outputs.length > MAX_FIELDS)
    invalid(`A result can have at most ${MAX_FIELDS} columns. Name those that you need in select.`);
  return resolved;
}
