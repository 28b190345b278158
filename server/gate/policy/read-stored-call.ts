import { z } from "zod";
import type { GateCall } from "../../platform/generated/client";
import { datasetResource, namedResource, type Resource } from "../contract/resources";
import { type CallEvent, eventsOn } from "../flow-events";
import { storedEvents } from "../trail";
import { type Facts, factsSchema } from "./facts";
import type { PastCall } from "./outcome";

export type StoredCall = Pick<
  GateCall,
  "runId" | "step" | "summary" | "proposed" | "proposedFacts" | "events" | "happened"
>;

function resourceAt({ target }: CallEvent): Resource {
  const name = target.slice(target.indexOf("/") + 1);
  return target.startsWith("rooms/") ? namedResource("Room", name) : datasetResource({ id: name, name }, []);
}

/** A call that is still waiting has stored nothing as having happened, but its facts say what the run had read. */
function readsOf({ run }: Facts): CallEvent[] {
  return [
    ...run.rooms.map((id) => namedResource("Room", id)),
    ...run.datasets.map((name) => datasetResource({ id: name, name }, [])),
  ].flatMap((resource) => eventsOn(resource, "read"));
}

/**
 * `given` is what the run had been handed before the call, and `made` is what the call itself did. `call` is missing
 * when it was denied before the policy was asked.
 */
export function readStoredCall(
  row: StoredCall,
  filesRead: ReadonlySet<string>,
): { given: CallEvent[]; made: CallEvent[]; call?: PastCall } {
  const happened = storedEvents(row.happened);
  const start = happened.findIndex(({ op }) => op === "exec");
  const [given, made] = start === -1 ? [happened, []] : [happened.slice(0, start), happened.slice(start)];
  if (row.proposedFacts === null || row.proposed === null) return { given, made };

  const facts = factsSchema.parse(JSON.parse(row.proposedFacts));
  const foreseen = facts.resources.flatMap((resource) => eventsOn(resource, facts.action));
  const stored = storedEvents(row.events);
  // A call that was declined, or timed out, ends with no events stored.
  const events: CallEvent[] =
    stored.length > 0 ? stored : [{ op: "exec", target: facts.tool, objectMarks: [] }, ...foreseen];
  const unforeseen = events.filter(
    ({ op, target }) => op === "read" && !foreseen.some((each) => each.target === target),
  );
  const args = z.record(z.string(), z.unknown()).parse(JSON.parse(row.proposed));
  return {
    given: happened.length > 0 ? given : readsOf(facts).filter(({ target }) => !filesRead.has(target)),
    made,
    call: { facts, args, events, unforeseen: unforeseen.map(resourceAt) },
  };
}
