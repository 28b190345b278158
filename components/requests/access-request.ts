import { testedFields } from "@/lib/data/scope";
import type { Field } from "@/lib/data/values";
import type { Outputs } from "@/server/api/router";

export type AccessRequest = Outputs["requests"]["list"][number];

export function askedFieldIds({ fields }: AccessRequest): string[] {
  return fields.map(({ id }) => id);
}

/** The locked fields that a request names or tests. While it has one, nothing may offer to approve it (P4). */
export function lockedFieldsOf(request: AccessRequest): Field[] {
  const named = [...askedFieldIds(request), ...testedFields(request.scope ?? [])];
  return request.dataset.fields.filter(({ id, locked }) => locked && named.includes(id));
}
