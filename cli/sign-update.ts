import { describeEffect, groupChanges, type PlannedField, type UpdatePlan } from "@/lib/data/dataset-update";
import { fieldNamed, listNames } from "@/lib/data/field-names";
import { OWNER_GRANT_SECONDS, type SignedGrant } from "@/lib/tokens/grant-terms";
import type { Outputs } from "@/server/api/router";
import type { Api } from "./client";
import { printProgress } from "./output";
import { signAsOwner } from "./owner-key";

/** Shows the owner what an update would change, and signs their own grant for the fields that it leaves. */
export async function signUpdate(
  api: Api,
  dataset: Outputs["datasets"]["get"],
  plan: UpdatePlan,
  lock: string[],
): Promise<{ fields: PlannedField[]; grant: SignedGrant }> {
  const locking = lock.map((field) => fieldNamed({ name: dataset.name, fields: plan.fields }, field));
  const fields = plan.fields.map((field) => ({ ...field, locked: field.locked || locking.includes(field) }));
  for (const group of groupChanges(plan)) printProgress(`${group.heading}: ${listNames(group.fields, 40)}.`);
  for (const grant of plan.grants) printProgress(describeEffect(grant));
  const slice = { fieldIds: fields.map(({ id }) => id), scope: [] };
  return { fields, grant: await signAsOwner(api, { ...dataset, fields }, dataset.owner, slice, OWNER_GRANT_SECONDS) };
}
