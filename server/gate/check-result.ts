import type { Label } from "@/lib/labels/label";
import { inWorkspace } from "../platform/database";
import type { CallRecord } from "./call-record";
import { resourcesOf } from "./contract/resources";
import { Denial } from "./denial";
import { applyRules, type Examined } from "./examine";
import { withObjectMarks } from "./flow";
import { eventsOn } from "./flow-events";
import { decide } from "./policy/decide";

/**
 * A search cannot say beforehand which rooms it will read. What a result turns out to draw on faces the policy and the
 * rules now, before the run is given it. It is too late to wait, so a call that would have had to is denied.
 */
export async function checkResult(record: CallRecord, { policy, facts, flow }: Examined, label: Label): Promise<void> {
  const known = new Set(facts.resources.map(({ id }) => id));
  const unforeseen = label.filter(
    (source) => source.kind !== "person" && !known.has(source.kind === "room" ? source.roomId : source.datasetId),
  );
  if (unforeseen.length === 0) return;
  await inWorkspace(async (db) => {
    const resources = await resourcesOf(db, unforeseen);
    if (resources.length === 0) return;
    const decision = decide(policy, { ...facts, resources }, new Date());
    const held = decision.allowed ? [...decision.stepUps, ...decision.deferrals].map(({ id }) => id) : [];
    const unmet = decision.allowed ? held.filter((id) => !record.policyIds.includes(id)) : decision.policyIds;
    if (!decision.allowed || unmet.length > 0) {
      record.policyIds = unmet;
      const reason = decision.allowed ? `The policy ${unmet.join(", ")} holds back what it found.` : decision.reason;
      throw new Denial("policy", `The result was withheld. ${reason}`);
    }
    const reads = await withObjectMarks(
      db,
      policy.rules,
      resources.flatMap((resource) => eventsOn(resource, "read")),
    );
    applyRules(record, policy, flow.process, reads);
    record.events = [...record.events, ...reads];
  });
}
