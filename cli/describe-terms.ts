import { listNames } from "@/lib/data/field-names";
import { describeScope } from "@/lib/data/scope-text";
import type { Field } from "@/lib/data/values";
import type { GrantTerms } from "@/lib/tokens/grant-terms";

export function describeTerms(
  dataset: { name: string; fields: Field[] },
  { fieldIds, scope }: Pick<GrantTerms, "fieldIds" | "scope">,
): string {
  const fields = dataset.fields.filter(({ id }) => fieldIds.includes(id));
  const locked = fields.filter((field) => field.locked);
  const what = fields.length > 0 ? listNames(fields, fields.length) : "the row count";
  const warning = locked.length > 0 ? ` (locked: ${listNames(locked, locked.length)})` : "";
  return `${what} in "${dataset.name}"${warning}, over ${describeScope(scope, dataset.fields)}`;
}

export const UNIT_SECONDS = { y: 31_536_000, w: 604_800, d: 86_400, h: 3600, m: 60, s: 1 };

/** In the form that `--ttl` takes. */
export function describeTtl(seconds: number): string {
  const [unit, length] = Object.entries(UNIT_SECONDS).find(([, each]) => seconds % each === 0) ?? ["s", 1];
  return `${seconds / length}${unit}`;
}
