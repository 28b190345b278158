import { type Condition, conditionSchema, intersectScopes, ordinal, type Scope } from "@/lib/data/scope";
import { canonicalValue, type FieldType, isOrdered } from "@/lib/data/values";
import type { Test } from "./resolve-query";

const DAY_MS = 86_400_000;

/** The nearest value beyond this one, where the type has one. Otherwise the value itself, which errs on the wide side. */
function nextValue(value: string, type: FieldType, direction: 1 | -1): string {
  if (type === "integer") {
    const [whole = "", fraction] = value.split(".");
    const isTowardsZero = fraction !== undefined && value.startsWith("-") === direction > 0;
    return String(BigInt(whole) + BigInt(isTowardsZero ? 0 : direction));
  }
  if (type !== "date" && type !== "timestamp") return value;
  const iso = new Date(Date.parse(value) + direction * (type === "date" ? DAY_MS : 1)).toISOString();
  return canonicalValue(type === "date" ? iso.slice(0, 10) : iso, type) ?? value;
}

function conditionOf({ field: { id: field, type }, op, values }: Test): Condition | undefined {
  if (op === "=" || op === "in") {
    const list: Condition = { kind: "in", field, values };
    const comparable =
      !isOrdered(type) ||
      values.every((value) => ordinal(value) !== undefined && canonicalValue(value, type) !== undefined);
    return comparable && conditionSchema.safeParse(list).success ? list : undefined;
  }
  const [value] = values;
  if (value === undefined || !isOrdered(type) || !["<", "<=", ">", ">="].includes(op)) return undefined;
  const isExcluded = op === "<" || op === ">" || canonicalValue(value, type) === undefined;
  const bound = isExcluded ? nextValue(value, type, op.startsWith(">") ? 1 : -1) : value;
  if (ordinal(bound) === undefined) return undefined;
  return op.startsWith(">") ? { kind: "range", field, low: bound } : { kind: "range", field, high: bound };
}

/** A scope that holds every row that passes the tests. A test that no scope can express narrows nothing. */
export function whereScope(tests: Test[]): Scope {
  return (
    intersectScopes(
      tests.flatMap((test) => conditionOf(test) ?? []),
      [],
    ) ?? []
  );
}
