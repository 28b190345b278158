import type { Query, QueryResult } from "@/lib/data/query";
import { CarrelError } from "@/lib/errors";
import { requireOwner } from "../../access/dataset-record";
import { liveGrants } from "../../access/live-grants";
import { withinReach } from "../../access/usable-grants";
import { inWorkspace } from "../../platform/database";
import { requireMember } from "../../workspaces/people";
import { openDataset, permitPlans } from "./dataset-reader";
import { executePlan } from "./execute-plan";
import { planQuery } from "./plan-query";
import { resolveQuery } from "./resolve-query";

/**
 * What a member would get for this query, for the dataset's owner. It is planned from the member's grants and verified
 * by the owner's own, so nobody acts as someone else, and the journal names the owner as the reader.
 */
export async function queryViewingAs(personId: string, query: Query): Promise<QueryResult> {
  const plan = await inWorkspace(async (db) => {
    const { dataset, grants: own } = await openDataset(db, query.from, null);
    requireOwner(dataset);
    if (query.join?.length)
      throw new CarrelError("invalid_input", "Viewing as someone works on one dataset, with no join.");
    const member = await requireMember(db, personId);
    const whole = own.find(
      ({ fieldIds, scope }) => scope.length === 0 && dataset.fields.every(({ id }) => fieldIds.includes(id)),
    );
    if (!whole) throw new CarrelError("access_denied", `Your own grant on "${dataset.name}" has ended.`);
    const grants = withinReach(await liveGrants(db, { holderId: personId, datasetId: dataset.id }), dataset, "all");
    const planned = planQuery([{ dataset, grants }], resolveQuery([dataset], query));
    if (!planned.allowed) throw new CarrelError("access_denied", `${member.name} would be refused this query.`);
    const sources = planned.plan.sources.map((source) => ({
      ...source,
      parts: source.parts.map((part) => ({ ...part, grant: whole })),
    }));
    permitPlans(db, dataset, sources);
    return planned.plan;
  });
  return executePlan(plan, { sendsValues: true });
}
