import { z } from "zod";

const field = z.string().min(1).max(300);
const value = z.string().max(1000);

export const conditionSchema = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("in"), field, values: z.array(value).min(1).max(200) }),
  z.strictObject({ kind: z.literal("range"), field, low: value.optional(), high: value.optional() }),
]);
/** `field` is a field's id, values are canonical, and both ends of a range are included. A null cell never passes. */
export type Condition = z.infer<typeof conditionSchema>;

export const MAX_CONDITIONS = 20;
export const scopeSchema = z.array(conditionSchema).max(MAX_CONDITIONS);
/** The rows on which every condition holds, with at most one condition for each field. Empty means every row. */
export type Scope = Condition[];

const RANGE_DECIMALS = 6;
const RANGE_NUMBER = new RegExp(`^(-?\\d{1,12})(?:\\.(\\d{1,${RANGE_DECIMALS}}))?$`);
const RANGE_TIME = /^\d{4}-\d{2}-\d{2}(T[\d:.]+Z)?$/;

/**
 * Where a canonical number, date or time lies on a line of 64-bit integers, which is all that a token can compare.
 * Undefined for a number with more than 12 digits before the point or 6 after it.
 */
export function ordinal(canonical: string): bigint | undefined {
  if (RANGE_TIME.test(canonical)) {
    const ms = Date.parse(canonical);
    return Number.isNaN(ms) ? undefined : BigInt(ms);
  }
  const [, whole, fraction = ""] = RANGE_NUMBER.exec(canonical) ?? [];
  return whole === undefined ? undefined : BigInt(whole + fraction.padEnd(RANGE_DECIMALS, "0"));
}

/** True only when `a <= b` can be shown. */
function atMost(a: string, b: string): boolean {
  const [left, right] = [ordinal(a), ordinal(b)];
  return left !== undefined && right !== undefined && left <= right;
}

function above(a: string | undefined, b: string | undefined): boolean {
  return a !== undefined && b !== undefined && atMost(b, a) && !atMost(a, b);
}

function conditionWithin(inner: Condition, outer: Condition): boolean {
  if (outer.kind === "in") {
    const only = inner.kind === "in" ? inner.values : inner.low === inner.high ? [inner.low] : [undefined];
    return only.every((each) => each !== undefined && outer.values.includes(each));
  }
  const spans = inner.kind === "in" ? inner.values.map((each) => ({ low: each, high: each })) : [inner];
  return spans.every(
    ({ low, high }) =>
      (outer.low === undefined || (low !== undefined && atMost(outer.low, low))) &&
      (outer.high === undefined || (high !== undefined && atMost(high, outer.high))),
  );
}

/** True only when every row of `inner` is certainly a row of `outer`. */
export function scopeWithin(inner: Scope, outer: Scope): boolean {
  return outer.every((wanted) => inner.some((had) => had.field === wanted.field && conditionWithin(had, wanted)));
}

const MAX_SPLITS = 2000;

/** As `scopeWithin`, where the listed values of `inner` may be spread over several scopes. */
export function scopeWithinAny(inner: Scope, outers: readonly Scope[]): boolean {
  let splitsLeft = MAX_SPLITS;
  const within = (scope: Scope): boolean => {
    if (outers.some((outer) => scopeWithin(scope, outer))) return true;
    const list = scope.find((condition) => condition.kind === "in" && condition.values.length > 1);
    if (list?.kind !== "in" || (splitsLeft -= list.values.length) < 0) return false;
    return list.values.every((one) => within(scope.map((each) => (each === list ? { ...list, values: [one] } : each))));
  };
  return outers.length > 0 && within(inner);
}

function intersectConditions(a: Condition, b: Condition): Condition | undefined {
  if (a.kind === "in") {
    // A value that cannot be placed on the line stays in: the result may be too wide, never too narrow.
    const values = a.values.filter((each) =>
      b.kind === "in" ? b.values.includes(each) : !above(b.low, each) && !above(each, b.high),
    );
    return values.length > 0 ? { ...a, values } : undefined;
  }
  if (b.kind === "in") return intersectConditions(b, a);
  const low = a.low === undefined || above(b.low, a.low) ? b.low : a.low;
  const high = a.high === undefined || above(a.high, b.high) ? b.high : a.high;
  return above(low, high) ? undefined : { kind: "range", field: a.field, low, high };
}

/** A scope that holds every row in both, in normal form. Undefined when no row can be in both. */
export function intersectScopes(a: Scope, b: Scope): Scope | undefined {
  const byField = new Map<string, Condition>();
  for (const condition of [...a, ...b]) {
    const merged = intersectConditions(byField.get(condition.field) ?? condition, condition);
    if (!merged) return undefined;
    byField.set(condition.field, merged);
  }
  return [...byField.values()].map(normalCondition).sort((x, y) => (x.field < y.field ? -1 : 1));
}

function normalCondition(condition: Condition): Condition {
  const { field: id } = condition;
  if (condition.kind === "in") return { kind: "in", field: id, values: [...new Set(condition.values)].sort() };
  const { low, high } = condition;
  return { kind: "range", field: id, ...(low !== undefined && { low }), ...(high !== undefined && { high }) };
}

/** The same rows in as few of the items as possible: one whose scope lies within another's adds nothing. */
export function widestScopes<T>(items: readonly T[], scopeOf: (item: T) => Scope): T[] {
  let kept: T[] = [];
  for (const item of items) {
    if (kept.some((other) => scopeWithin(scopeOf(item), scopeOf(other)))) continue;
    kept = [...kept.filter((other) => !scopeWithin(scopeOf(other), scopeOf(item))), item];
  }
  return kept;
}

function hullOf(a: Condition, b: Condition): Condition | undefined {
  if (conditionWithin(a, b)) return b;
  if (conditionWithin(b, a)) return a;
  if (a.kind === "in" && b.kind === "in") {
    const merged = normalCondition({ ...a, values: [...a.values, ...b.values] });
    return conditionSchema.safeParse(merged).success ? merged : undefined;
  }
  if (a.kind === "in" || b.kind === "in") return undefined;
  const low = a.low && b.low && (atMost(a.low, b.low) ? a.low : b.low);
  const high = a.high && b.high && (atMost(a.high, b.high) ? b.high : a.high);
  return (low ?? high) ? normalCondition({ ...a, low, high }) : undefined;
}

/** One scope that holds the rows of all of them, and often more. */
export function enclosingScope([first = [], ...rest]: readonly Scope[]): Scope {
  return rest.reduce<Scope>(
    (hull, scope) =>
      hull.flatMap((condition) => {
        const other = scope.find(({ field: id }) => id === condition.field);
        return (other && hullOf(condition, other)) ?? [];
      }),
    first,
  );
}

/** False once a field that the scope tests has been removed. Such a scope holds no row. */
export function testsOnly(scope: Scope, fields: readonly { id: string }[]): boolean {
  return scope.every((condition) => fields.some(({ id }) => id === condition.field));
}

export function testedFields(scope: Scope): string[] {
  return scope.map((condition) => condition.field);
}
