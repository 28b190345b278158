import { checkEvent, FRESH_PROCESS, type ProcessState, type RuleMatch } from "./evaluate";
import type { FlowEvent } from "./flow-event";
import type { RuleSet } from "./rule-set";

export interface TraceMatch extends RuleMatch {
  /** Counts events from 1. */
  line: number;
}

/** A program is the file of its name. An endpoint is never a file. */
function objectOf({ op, target }: FlowEvent): string {
  return op === "connect" || op === "recv" ? `endpoint ${target.toLowerCase()}` : `file ${target}`;
}

/** The strongest match of each event that has one. */
export function runTrace(rules: RuleSet, events: readonly FlowEvent[]): TraceMatch[] {
  const processes = new Map<string, ProcessState>();
  const objects = new Map<string, readonly string[]>();
  const matches: TraceMatch[] = [];
  for (const [index, event] of events.entries()) {
    const object = objectOf(event);
    const verdict = checkEvent(rules, processes.get(event.agent) ?? FRESH_PROCESS, event, objects.get(object) ?? []);
    processes.set(event.op === "fork" ? event.target : event.agent, verdict.process);
    if (verdict.objectMarks.length > 0) objects.set(object, verdict.objectMarks);
    const [strongest] = verdict.matches;
    if (strongest) matches.push({ line: index + 1, ...strongest });
  }
  return matches;
}
