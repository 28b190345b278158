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

/** For a trace too long to hold: give each event in turn to the function that this returns, for its strongest match. */
export function startTrace(rules: RuleSet): (event: FlowEvent) => TraceMatch | undefined {
  const processes = new Map<string, ProcessState>();
  const objects = new Map<string, readonly string[]>();
  let line = 0;
  return (event) => {
    line++;
    const object = objectOf(event);
    const verdict = checkEvent(rules, processes.get(event.agent) ?? FRESH_PROCESS, event, objects.get(object) ?? []);
    processes.set(event.op === "fork" ? event.target : event.agent, verdict.process);
    if (verdict.objectMarks.length > 0) objects.set(object, verdict.objectMarks);
    const [strongest] = verdict.matches;
    return strongest && { line, ...strongest };
  };
}

/** The strongest match of each event that has one. */
export function runTrace(rules: RuleSet, events: readonly FlowEvent[]): TraceMatch[] {
  const check = startTrace(rules);
  return events.flatMap((event) => check(event) ?? []);
}
