import { type Condition, type Scope, scopeSchema, testedFields } from "@/lib/data/scope";
import { checkScope } from "@/lib/data/scope-text";
import type { Field } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";

/** A condition as its form holds it. `typed` is a value still in the box, which counts like those already listed. */
export interface ConditionDraft {
  field: string;
  kind: Condition["kind"];
  values: string[];
  typed: string;
  low: string;
  high: string;
}

export interface SliceDraft {
  fieldIds: string[];
  conditions: ConditionDraft[];
}

export interface Slice {
  fieldIds: string[];
  scope: Scope;
}

export type SliceReading = { slice: Slice; problem?: undefined } | { slice?: undefined; problem: string };

export function emptyCondition(field: string, kind: Condition["kind"]): ConditionDraft {
  return { field, kind, values: [], typed: "", low: "", high: "" };
}

export function draftOf(fieldIds: readonly string[], scope: Scope = []): SliceDraft {
  return {
    fieldIds: [...fieldIds],
    conditions: scope.map((condition) => ({ ...emptyCondition(condition.field, condition.kind), ...condition })),
  };
}

export function listedValues({ values, typed }: ConditionDraft): string[] {
  return [...new Set(typed.trim() ? [...values, typed.trim()] : values)];
}

function conditionOf(draft: ConditionDraft): Condition {
  const { field, kind, low, high } = draft;
  if (kind === "in") return { kind, field, values: listedValues(draft) };
  return { kind, field, low: low.trim() || undefined, high: high.trim() || undefined };
}

/**
 * What a form stands for: its scope in normal form, and its fields with those that the scope tests. An unfinished
 * condition is a problem and is never skipped, since skipping it would give more rows than were meant.
 */
export function readDraft(draft: SliceDraft, fields: readonly Field[], { mayBeEmpty = false } = {}): SliceReading {
  const conditions = draft.conditions.map(conditionOf);
  const unfinished = conditions.find((condition) => condition.kind === "in" && condition.values.length === 0);
  if (unfinished) {
    const name = fields.find(({ id }) => id === unfinished.field)?.name ?? "";
    return { problem: `Give "${name}" a value, or remove that condition.` };
  }
  if (!scopeSchema.safeParse(conditions).success) {
    return { problem: "A scope can have at most 20 conditions, each with up to 200 values of 1,000 characters." };
  }
  try {
    const scope = checkScope(conditions, fields);
    const named = new Set([...draft.fieldIds, ...testedFields(scope)]);
    const fieldIds = fields.map(({ id }) => id).filter((id) => named.has(id));
    return fieldIds.length > 0 || mayBeEmpty
      ? { slice: { fieldIds, scope } }
      : { problem: "Choose at least one field." };
  } catch (error) {
    if (error instanceof CarrelError) return { problem: error.message };
    throw error;
  }
}
