import { testedFields } from "@/lib/data/scope";
import type { Field } from "@/lib/data/values";
import type { Outputs } from "@/server/api/router";

export type AccessRequest = Outputs["requests"]["list"][number];
/** What a request says of itself, whether it has a card of its own or has joined one. */
export type RequestTerms = AccessRequest["joined"][number];

export function askedFieldIds({ fields }: RequestTerms): string[] {
  return fields.map(({ id }) => id);
}

/** The locked fields that a request names or tests. While it has one, nothing may offer to approve it (P4). */
export function lockedFieldsOf(request: AccessRequest): Field[] {
  const named = [...askedFieldIds(request), ...testedFields(request.scope ?? [])];
  return request.dataset.fields.filter(({ id, locked }) => locked && named.includes(id));
}
