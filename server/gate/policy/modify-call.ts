import { isDeepStrictEqual } from "node:util";
import { nameKey } from "@/lib/data/field-names";
import type { Db } from "../../platform/database";
import type { Arguments, Contract, ValidatedCall } from "../contract/contract";
import type { Allowed } from "./decide";

/** Each modification takes something away, so they settle. This is for a contract that puts it back. */
export const MAX_MODIFICATIONS = 50;

export type Modification = Allowed["modifications"][number];

interface Modified {
  args: Arguments;
  changes: string[];
}

/** The fields that the policy drops and the call uses. */
export function fieldsToDrop({ resource, dropFields }: Modification): string[] {
  const dropped = dropFields.map(nameKey);
  return resource.fields.filter((field) => dropped.includes(nameKey(field)));
}

/** The arguments afterwards, which have yet to be validated, and each change in words. It only ever takes away. */
export async function modifyCall(db: Db, call: ValidatedCall, modification: Modification): Promise<Modified> {
  const { contract } = call;
  const fields = fieldsToDrop(modification);
  const narrowed =
    fields.length > 0 ? await contract.withoutFields(db, call, modification.resource.id, fields) : call.args;
  const changes = isDeepStrictEqual(narrowed, call.args) ? [] : [`left out ${fields.join(", ")}`];
  const trimmed = trimArguments(contract, narrowed, modification);
  return { args: trimmed.args, changes: [...changes, ...trimmed.changes] };
}

/** The part of a modification that needs no look-up: dropping and capping parameters. */
export function trimArguments(contract: Contract, given: Arguments, modification: Modification): Modified {
  const changes: string[] = [];
  const args = new Map(Object.entries(given));
  for (const name of modification.dropParameters) if (args.delete(name)) changes.push(`dropped ${name}`);
  for (const [name, most] of modification.caps) {
    const parameter = Object.hasOwn(contract.parameters, name) ? contract.parameters[name] : undefined;
    if (parameter?.type !== "integer" || Number(args.get(name) ?? parameter.fallback ?? Infinity) <= most) continue;
    args.set(name, most);
    changes.push(`capped ${name} at ${most}`);
  }
  return { args: Object.fromEntries(args), changes };
}
