import { CarrelError } from "../errors";
import { type Condition, intersectScopes, ordinal, type Scope } from "./scope";
import { canonicalValue, type Field, isOrdered } from "./values";

/** Checks a scope that a person or an agent gave against the dataset's fields, and returns it in normal form. */
export function checkScope(scope: Scope, fields: readonly Field[]): Scope {
  const normal = intersectScopes(
    scope.map((condition) => checkCondition(condition, fields)),
    [],
  );
  if (!normal) throw new CarrelError("invalid_input", "No row can meet all of those conditions.");
  return normal;
}

function checkCondition(condition: Condition, fields: readonly Field[]): Condition {
  const field = fields.find(({ id }) => id === condition.field);
  if (!field) throw new CarrelError("invalid_input", "A condition tests a field that the dataset does not have.");
  if (condition.kind === "in") return { ...condition, values: condition.values.map((each) => checkValue(each, field)) };
  if (!isOrdered(field.type)) {
    throw new CarrelError("invalid_input", `"${field.name}" is ${field.type}, so list its values instead of a range.`);
  }
  if (condition.low === undefined && condition.high === undefined) {
    throw new CarrelError("invalid_input", `The range on "${field.name}" needs a lowest or a highest value.`);
  }
  return { ...condition, low: checkBound(condition.low, field), high: checkBound(condition.high, field) };
}

const EXAMPLES = {
  text: "text",
  integer: "whole numbers",
  decimal: "numbers such as 1234.5",
  boolean: "true or false",
  date: "dates such as 2025-03-31",
  timestamp: "times such as 2025-03-31T09:30:00Z",
};

export function checkValue(value: string | number | boolean, field: Pick<Field, "name" | "type">): string {
  const canonical = canonicalValue(value, field.type);
  if (canonical !== undefined) return canonical;
  throw new CarrelError(
    "invalid_input",
    `"${field.name}" holds ${EXAMPLES[field.type]}, not ${JSON.stringify(value)}.`,
  );
}

function checkBound(bound: string | undefined, field: Field): string | undefined {
  if (bound === undefined) return undefined;
  const canonical = checkValue(bound, field);
  if (ordinal(canonical) !== undefined) return canonical;
  throw new CarrelError(
    "invalid_input",
    `A range on "${field.name}" can have at most 12 digits before the point and 6 after it.`,
  );
}

/** A scope in words: `all rows`, or `rows where region is EU or US and level is at least 3`. */
export function describeScope(scope: Scope, fields: readonly Pick<Field, "id" | "name">[]): string {
  if (scope.length === 0) return "all rows";
  const parts = scope.map((condition) => {
    const name = fields.find(({ id }) => id === condition.field)?.name ?? "a removed field";
    if (condition.kind === "in") return `${name} is ${condition.values.join(" or ")}`;
    const { low, high } = condition;
    if (low !== undefined && high !== undefined) return `${name} is from ${low} to ${high}`;
    return low === undefined ? `${name} is at most ${high ?? ""}` : `${name} is at least ${low}`;
  });
  return `rows where ${parts.join(" and ")}`;
}
