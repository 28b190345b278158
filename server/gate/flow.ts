import { applyEvent, checkEvent, FRESH_PROCESS, type ProcessState, type RuleMatch } from "@/lib/rules/evaluate";
import type { RuleSet } from "@/lib/rules/rule-set";
import type { Db } from "../platform/database";
import type { CallEvent } from "./flow-events";

export interface FlowMatch extends RuleMatch {
  op: CallEvent["op"];
}

export interface FlowVerdict {
  matches: FlowMatch[];
  /** The strongest match that stops the call. */
  stop: FlowMatch | undefined;
  /** The marks that the events leave on files and endpoints. */
  marks: { target: string; mark: string }[];
  process: ProcessState;
}

/** A call that failed has checked and anonymised nothing, so it neither endorses nor declassifies. */
export function replay(rules: RuleSet, events: CallEvent[], from = FRESH_PROCESS): ProcessState {
  return events.reduce(
    (process, event) =>
      applyEvent(event.exit ? { ...rules, changes: [] } : rules, process, event, event.objectMarks).process,
    from,
  );
}

/** A call's events happen together or not at all, so each is checked before any does. */
export function checkFlow(rules: RuleSet, from: ProcessState, events: CallEvent[]): FlowVerdict {
  const verdict: FlowVerdict = { matches: [], stop: undefined, marks: [], process: from };
  for (const event of events) {
    const { matches, process, objectMarks } = checkEvent(rules, verdict.process, event, event.objectMarks);
    verdict.matches.push(...matches.map((match) => ({ ...match, op: event.op })));
    const added = objectMarks.filter((mark) => !event.objectMarks.includes(mark));
    verdict.marks.push(...added.map((mark) => ({ target: event.target, mark })));
    verdict.process = process;
  }
  const first = (effect: string): FlowMatch | undefined => verdict.matches.find((match) => match.effect === effect);
  return { ...verdict, stop: first("kill") ?? first("block") };
}

export function describeMatch({ rule, effect, because }: FlowMatch): string {
  const does = { notify: "notes this call", block: "blocks this call", kill: "ends this run" }[effect];
  return `The rule ${rule} ${does}${because ? `: ${because.replace(/\.$/, "")}` : ""}.`;
}

/** Marks outlive the run that left them, so that a second run cannot carry on what the first may not. */
export async function withObjectMarks(db: Db, rules: RuleSet, events: CallEvent[]): Promise<CallEvent[]> {
  const targets = events.flatMap(({ op, target }) => (op === "exec" ? [] : target));
  if (rules.rules.length === 0 || targets.length === 0) return events;
  const stored = await db.flowMark.findMany({ where: { target: { in: targets } } });
  return events.map((event) => ({
    ...event,
    objectMarks: stored.filter(({ target }) => event.op !== "exec" && target === event.target).map(({ mark }) => mark),
  }));
}

export async function leaveMarks(db: Db, { marks }: FlowVerdict): Promise<void> {
  if (marks.length > 0) await db.flowMark.createMany({ data: marks, skipDuplicates: true });
}
