import { type Condition, conditionSchema, intersectScopes, ordinal, type Scope } from "@/lib/data/scope";
import { canonicalValue, type Field, type FieldType, isOrdered } from "@/lib/data/values";
import type { Comparison, Test } from "./resolved-query";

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

function conditionOf({ id: field, type }: Field, { op, values }: Comparison): Condition | undefined {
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

function conditionsOf(test: Test, source: number): Condition[] {
  if (test.kind === "and") return test.tests.flatMap((each) => conditionsOf(each, source));
  if (test.kind !== "comparison" || test.subject.kind !== "field" || test.subject.source !== source) return [];
  return [conditionOf(test.subject.field, test) ?? []].flat();
}

/**
 * A scope that holds every row of one source that the result depends on. A test that no scope can express narrows
 * nothing. No empty cell passes one that does, so a left join's unmatched rows cannot tell of the rows outside it.
 */
export function whereScope(tests: Test[], source: number): Scope {
  return (
    intersectScopes(
      tests.flatMap((test) => conditionsOf(test, source)),
      [],
    ) ?? []
  );
}
