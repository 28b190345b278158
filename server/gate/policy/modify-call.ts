import { isDeepStrictEqual } from "node:util";
import { nameKey } from "@/lib/data/field-names";
import type { Db } from "../../platform/database";
import type { Arguments, ValidatedCall } from "../contract/contract";
import type { Allowed } from "./decide";

export type Modification = Allowed["modifications"][number];

/** The fields that the policy drops and the call uses. */
export function fieldsToDrop({ resource, dropFields }: Modification): string[] {
  const dropped = dropFields.map(nameKey);
  return resource.fields.filter((field) => dropped.includes(nameKey(field)));
}

/** The arguments afterwards, which have yet to be validated, and each change in words. It only ever takes away. */
export async function modifyCall(
  db: Db,
  call: ValidatedCall,
  modification: Modification,
): Promise<{ args: Arguments; changes: string[] }> {
  const { contract } = call;
  const fields = fieldsToDrop(modification);
  const narrowed =
    fields.length > 0 ? await contract.withoutFields(db, call, modification.resource.id, fields) : call.args;
  const changes = isDeepStrictEqual(narrowed, call.args) ? [] : [`left out ${fields.join(", ")}`];
  const args = new Map(Object.entries(narrowed));
  for (const name of modification.dropParameters) if (args.delete(name)) changes.push(`dropped ${name}`);
  for (const [name, most] of modification.caps) {
    const parameter = Object.hasOwn(contract.parameters, name) ? contract.parameters[name] : undefined;
    if (parameter?.type !== "integer" || Number(args.get(name) ?? parameter.fallback ?? Infinity) <= most) continue;
    args.set(name, most);
    changes.push(`capped ${name} at ${most}`);
  }
  return { args: Object.fromEntries(args), changes };
}
